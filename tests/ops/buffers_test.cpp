// Resampling, and stored sound. "clip.wav" is half a second of a 220 Hz sine at half scale.
#include <gmock/gmock.h>

#include <cmath>

#include "tests/support/measure.hpp"
#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

auto tone(double hz, double level = 1, double cycles = 0) {
  return [=](double t) { return level * std::sin(kTurn * (hz * t + cycles)); };
}

std::vector<float> start_of(const std::string& text, int frames = 9600) {
  return sound_of(text, {.frames = frames});
}

TEST(Resample, MatchesTheSineItShouldMake) {
  for (const double rate : {0.37, 1.0, 1.5, 7.3}) {
    const auto sound = start_of("(resample " + std::to_string(rate) + " (sine 2000))");
    EXPECT_LT(worst_error(sound, tone(2000 * rate)), 3e-4) << rate;
  }
}

TEST(Resample, FollowsAChangingRate) {
  const auto swept = [](double t) { return std::sin(kTurn * 100 * (t + t * (t - 1 / kRate))); };
  EXPECT_LT(worst_error(sound_of("(resample (line 1 3 1) (sine 100))"), swept), 3e-4);
}

TEST(Resample, RemovesWhatWouldAlias) {
  EXPECT_LT(decibels(rms(start_of("(drop 100 (resample 3.1 (sine 10000)))"))), -75);
  EXPECT_GT(decibels(rms(start_of("(resample 3.1 (sine 10000) {linear true})"))), -6);
}

TEST(Resample, ScalesTheLengthAndTheLogicalStop) {
  EXPECT_EQ(sound_of("(resample 0.1 (take 100 (sine 5)))").size(), 1000U);
  EXPECT_EQ(sound_of("(resample 2 (sample \"stereo.wav\"))").size(), 12000U);
  EXPECT_EQ(sound_of("(seq (resample 2 (delay 0.1 (line 0 1 0.1))) (line 0 1 1))").size(), 50400U);
}

TEST(Resample, LinearPullsOnlyWhatItNeeds) {
  EXPECT_THAT(numbers_of("(resample 0.5 [440.1 0 4] {linear true})"), ElementsAre(440.1, 220.05, 0, 2, 4, 4));
  // Reading the string would be a fault.
  EXPECT_THAT(sound_of("(take 3 (resample 2 [0 1 2 3 4 \"too far\"] {linear true}))"), ElementsAre(0, 2, 4));
}

TEST(AtRate, KeepsTimesAndFrequencies) {
  const auto sound = sound_of("(at-rate 1000 (slice 0 0.5 (sine 5)))");
  ASSERT_EQ(sound.size(), 24000U);
  EXPECT_LT(worst_error(std::span(sound).first(23900), tone(5)), 2e-4);
  EXPECT_LT(worst_error(start_of("(at-rate 8000 (sine 3000) {linear false})"), tone(3000)), 3e-4);
  EXPECT_LT(worst_error(start_of("(drop 2400 (at-rate 12000 (sample \"clip.wav\") {linear false}))"),
                        tone(220, 0.5)),
            3e-4);
}

TEST(Sample, ChangesPitchAndLength) {
  const auto sound = sound_of("(sample \"clip.wav\" {pitch 12 rate 0.75 begin 0.1 end 0.4})");
  EXPECT_EQ(sound.size(), 9600U);
  EXPECT_LT(worst_error(sound, tone(330, 0.5)), 2e-4);
  EXPECT_EQ(sound, sound_of("(sample \"clip.wav\" {pitch (const 12) rate 0.75 begin 0.1 end 0.4})"));
}

TEST(Sample, PlaysBackwards) {
  auto forwards = sound_of("(sample \"clip.wav\")");
  std::ranges::reverse(forwards);
  EXPECT_EQ(sound_of("(sample \"clip.wav\" {rate -1})"), forwards);
}

TEST(Sample, LoopsWholeCyclesWithoutASeam) {
  const auto sound = start_of("(sample \"clip.wav\" {loop true begin 0.1 end 0.15 rate 1.7})", 48000);
  EXPECT_LT(worst_error(sound, tone(374, 0.5)), 2e-4);
}

TEST(Sample, ACrossfadeHidesTheSeam) {
  const auto steepest = [](const std::string& options) {
    const auto sound = start_of("(sample \"clip.wav\" {loop true begin 0.401 " + options + "})", 48000);
    return worst_difference(std::span(sound).subspan(1), std::span(sound).first(47999));
  };
  EXPECT_GT(steepest(""), 0.3);
  EXPECT_LT(steepest("crossfade 0.01"), 0.016);
  EXPECT_LT(steepest("crossfade 0.01 end 0.45 rate -1"), 0.016);
}

TEST(Sample, SkipsToWhereItWouldHavePlayed) {
  const std::string piece = "(sample \"clip.wav\" {loop true end 0.033 crossfade 0.01 rate -1.3})";
  const auto whole = start_of(piece);
  EXPECT_LT(worst_difference(start_of("(drop 9000 " + piece + ")", 600), std::span(whole).last(600)), 1e-5);
}

TEST(ReadAt, ReadsAnyFiniteStream) {
  EXPECT_THAT(numbers_of("(read-at (/ [1.5 -3 0 9] sample-rate) [2 4 8] {linear true})"),
              ElementsAre(6, 0, 2, 0));
  EXPECT_LT(worst_error(sound_of("(read-at (line 0.3 0.1 0.1) (sample \"clip.wav\"))"), tone(-440, 0.5)),
            2e-4);
}

TEST(Duration, CountsSeconds) {
  EXPECT_THAT(numbers_of("[(duration (sample \"clip.wav\" {rate 2})) (duration (line 0 1 3))]"),
              ElementsAre(0.25, 3));
  EXPECT_THAT(eval("(duration (sine 1))"), HasSubstr("endless"));
  EXPECT_THAT(eval("(duration (sample \"clip.wav\" {loop true}))"), HasSubstr("endless"));
}

TEST(Wavetable, PlaysTheHarmonicsOfItsTable) {
  EXPECT_LT(worst_error(start_of("(wavetable [0 1 0 -1] 441)"), tone(441)), 1e-5);
  EXPECT_LT(worst_error(start_of("(wavetable (take 600 (sine 240)) 100 {phase 1/12})"), tone(300, 1, 0.25)),
            1e-4);
  EXPECT_LT(
      worst_error(start_of("(wavetable [[0 0] [0 1 0 -1] [0 3 0 -3]] 50 {position 0.75})"), tone(50, 2)),
      1e-5);
}

TEST(Wavetable, DoesNotAliasWhereItCanBeHeard) {
  constexpr int kHz = 1870;
  const auto sound = start_of("(wavetable (take 2048 (count -1 1/1024)) 1870)", 48000);
  EXPECT_NEAR(amplitude_at(sound, 9 * kHz), 4 / kTurn / 9, 1e-3);
  for (int harmonic = 15; harmonic < 40; ++harmonic)
    EXPECT_LT(decibels(amplitude_at(sound, std::abs(48000 - harmonic * kHz))), -75) << harmonic;
}

TEST(TableNote, IsTimedAndTransformedLikeANote) {
  const auto score = [](const std::string& note) {
    return sound_of("(def (n p) " + note +
                    ") (stretch 0.5 (sustain 1.5 (transpose 3 (loud -6 (seq (n c4) (n g4))))))");
  };
  const auto notes = score("(note p 0.2)");
  EXPECT_LT(worst_difference(score("(table-note p 0.2 [0 1 0 -1])"), notes), 1e-4);
  EXPECT_LT(worst_difference(score("(table-note p 0.2 (sample \"clip.wav\") {root a3})"),
                             score("(* 0.5 (note p 0.2))")),
            2e-4);
  EXPECT_LT(worst_difference(score("(table-note p 0.2 (note a4 0.1) {root a4})"), notes), 4e-4);
}

TEST(Fmosc, AddsItsModulationInHertzAndEndsWithIt) {
  for (const std::string options : {"", "{table [0 1 0 -1]}"}) {
    const auto sound = sound_of("(loud -20 (transpose 12 (fmosc a3 (line 60 60 0.1) " + options + ")))");
    EXPECT_EQ(sound.size(), 4800U);
    EXPECT_LT(worst_error(sound, tone(500, 0.1)), 1e-4);
  }
}

TEST(Freeze, SoundsLikeItsStreamAndStopsWithIt) {
  const std::string part = "(echo 0.02 (pan 0.2 (slice 0 0.05 (saw 100))))";
  EXPECT_EQ(play("(seq (freeze " + part + ") [1])").channels, play("(seq " + part + " [1])").channels);
}

TEST(Freeze, KeepsOneDrawOfChance) {
  for (const std::string maker : {"(freeze (take 2000 (noise)))", "(freeze (take n (noise)))"}) {
    const std::string piece =
        "(def (twice n) (let ((s " + maker + ")) (seq s s))) (seq [0] (defer (fn () (twice 2000))))";
    const auto sound = sound_of(piece, {.live = true});
    ASSERT_EQ(sound.size(), 4001U);
    EXPECT_GT(rms(sound), 0.5);
    EXPECT_EQ(worst_difference(std::span(sound).subspan(1, 2000), std::span(sound).last(2000)), 0);
    EXPECT_NE(sound, sound_of(piece, {.seed = 2, .live = true}));
  }
}

TEST(Freeze, TellsStreamsApartAndKeepsData) {
  EXPECT_EQ(eval("(freeze [\"a\" 0.1])"), eval("[\"a\" 0.1]"));
  const auto sound =
      sound_of("(seqrep 3 (fn (i) (bind (fn (rest) (freeze rest)) (take 0 (take 2000 (const i))))))");
  EXPECT_THAT((std::vector{sound.at(0), sound.at(2000), sound.at(4000)}), ElementsAre(0, 1, 2));
}

TEST(Freeze, RefusesAnEndlessStream) {
  EXPECT_THAT(eval("(freeze (sine 1))"), HasSubstr("endless"));
  EXPECT_THAT(eval("(freeze (sample \"clip.wav\" {loop true}))"), HasSubstr("too long to freeze"));
}

TEST(Normalize, ScalesToThePeak) {
  EXPECT_THAT(numbers_of("(normalize [1 -4 2] {peak 0.5})"), ElementsAre(0.125, -0.5, 0.25));
  EXPECT_THAT(numbers_of("(normalize [0 0])"), ElementsAre(0, 0));
  EXPECT_LT(worst_error(sound_of("(normalize (sample \"clip.wav\"))"), tone(220)), 1e-5);
}

TEST(Arranging, FitsAndPlaces) {
  EXPECT_THAT(numbers_of("(stretch (/ 1 sample-rate) (seq (fit 3 [1]) (fit 2 [5 6 7])))"),
              ElementsAre(1, 0, 0, 5, 6));
  EXPECT_THAT(numbers_of("(stretch (/ 1 sample-rate) (arrange [[2 [10 20]] [1 [1 2]]]))"),
              ElementsAre(0, 1, 12, 20));
  EXPECT_THAT(eval("(arrange [[0 [1]] 5])"), HasSubstr("[time stream] for entry 2"));
}

}  // namespace
}  // namespace runnel::tests
