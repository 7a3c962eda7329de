#include <cmath>

#include "tests/support/cases.hpp"
#include "tests/support/measure.hpp"

namespace runnel::tests {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

/// The frames at which a piece made of `[1]` clicks sounds.
std::vector<std::int64_t> onsets(const std::string& piece, const Playing& how = {}) {
  const std::vector<float> sound = sound_of("(def (click d) (set-logical-stop d [1])) " + piece, how);
  std::vector<std::int64_t> frames;
  for (std::size_t i = 0; i < sound.size(); ++i) {
    if (sound[i] != 0) frames.push_back(static_cast<std::int64_t>(i));
  }
  return frames;
}

void expect_same_sound(const std::string& a, const std::string& b) {
  EXPECT_LT(worst_difference(sound_of(a), sound_of(b)), 1e-4) << a;
}

TEST(Behaviours, TimesAreRoundedFromPositionsNotSummed) {
  const std::vector<std::int64_t> frames = onsets("(seqrep 5000 (fn (i) (click 0.00101)))");
  ASSERT_EQ(frames.size(), 5000U);
  for (std::size_t i = 0; i < frames.size(); ++i)
    ASSERT_EQ(frames[i], std::llround(static_cast<double>(i) * 48.48)) << i;
  EXPECT_EQ(sound_of("(hold 0.00101 (take 5000 (count)))").size(), 242'400U);
  EXPECT_EQ(sound_of("(repeat 5000 (slice 0 0.00101 (sine 1)))").size(), 242'400U);
}

TEST(Behaviours, ANegativeAtStartsEarly) {
  EXPECT_THAT(onsets("(seq (click 0.1) (at -0.05 (click 0.1)) (click 1))"), ElementsAre(0, 2400, 7200));
  EXPECT_THAT(onsets("(seqrep 2 (fn (i) (sim (at (* i -0.05) [1]) (rest 0.1))))"), ElementsAre(0, 2400));
}

TEST(Behaviours, ScoresPlayInAnyOrderAndCostWhatIsSounding) {
  EXPECT_THAT(onsets("(simrep 3000 (fn (i) (at (/ (mod (* i 1777) 3000) 1000) [1])))", {.live = true}),
              testing::SizeIs(3000));
  const Played played = play("(simrep 1000000 (fn (i) (at (/ i 1000) (note 60 0.004))))",
                             {.frames = 48000, .live = true, .patience_seconds = 60});
  EXPECT_EQ(played.size(), 48000U);
  EXPECT_LE(played.peak_voices, 5);
  EXPECT_LT(played.peak_bytes, 1U << 20U);
}

TEST(Behaviours, AHugeScoreCanStartInMidPiece) {
  const std::string piece = "(seq (rest 0.01) (simrep 200000 (fn (i) (at (* i 0.01) [1]))))";
  EXPECT_THAT(onsets(piece, {.frames = 1500, .block = 64, .live = true}), ElementsAre(480, 960, 1440));
}

TEST(Behaviours, AbsoluteFormsReplaceWhatIsInForce) {
  expect_same_sound(
      "(stretch 3 (loud (line -9 0 1) (sustain 2 (sustain-abs 1 (loud-abs -6 (at-abs 0.1 (note 60 0.1)))))))",
      "(at 0.1 (loud -6 (note 60 0.3)))");
}

TEST(Behaviours, CanReadAndExtendTheirContext) {
  const std::string tremolo =
      "(context (fn (c) (stretch-abs 0.1 (seqrep (* 10 (get \"stretch\" c)) (fn (i) (click 1))))))";
  EXPECT_THAT(onsets("(stretch 0.3 " + tremolo + ")"), ElementsAre(0, 4800, 9600));
  expect_values(
      {{"(with-context {a 1 b 1} (transpose 3 (with-context {b 2} (context (fn (c) (map get [\"a\" \"b\" "
        "\"transpose\"] (const c)))))))",
        "[1,2,3]"}});
}

TEST(Behaviours, GlissandoAndCrescendoChangeANoteAsItSounds) {
  expect_same_sound("(glissando (line 0 12 0.2) (at 0.1 (note 60 0.3)))",
                    "(at 0.1 (slice 0 0.3 (sine (midi->hz (extend (line 66 72 0.1))))))");
  EXPECT_LT(worst_error(sound_of("(crescendo (line -20 0 0.1) (line 1 1 0.2))"),
                        [](double t) { return std::pow(10, std::min(10 * t - 1, 0.0)); }),
            1e-3);
}

TEST(Behaviours, NotesReadAVaryingAmountInAnyOrder) {
  const std::string notes = "(sim (seqrep 9 (fn (i) (cue (click 0.11)))) (at 0.05 (cue [1])))";
  const std::vector<float> sound =
      sound_of("(def (click d) (set-logical-stop d [1])) (loud (* 20 (sine 1)) " + notes + ")");
  for (const double time : {0.05, 0.11, 0.88})
    EXPECT_NEAR(sound[std::lround(time * kRate)], std::pow(10, std::sin(kTurn * time)), 1e-4);
}

TEST(Behaviours, ATempoCurveMovesEveryOnsetToTheIntegralOfItsSpeed) {
  const std::vector<std::int64_t> frames =
      onsets("(stretch 0.5 (tempo-curve (line 1 3 4) (seqrep 4 (fn (i) (click 1)))))");
  ASSERT_EQ(frames.size(), 4U);
  for (int beat = 0; beat < 4; ++beat)
    EXPECT_NEAR(static_cast<double>(frames[beat]), kRate * std::log(1 + beat / 2.0), 1);
  EXPECT_EQ(
      onsets("(tempo-curve (line 2 2 1) (bpm (line 120 120 1) (sim (at 2 [1]) (stretch-abs 1 (at 1 [1])))))"),
      std::vector<std::int64_t>({24000, 48000}));
}

TEST(Behaviours, BeatsBarsKeysAndChords) {
  EXPECT_THAT(onsets("(bpm 120 (meter 3 (sim (at-bar 2 2 [1]) (at (bars 1) [1]))))"),
              ElementsAre(72000, 96000));
  expect_same_sound("(in-key \"a3\" \"minor\" (transpose 1 (note (degree 9) 0.1)))", "(note 73 0.1)");
  expect_values({
      {"(in-key d4 \"Dorian\" (degree [0 2 7 -1]))", "[62,65,74,60]"},
      {"[(chord \"Am7\") (chord \"Bbsus4\") (chord \"Csus2\") (chord \"CM7\") (chord c3 \"dim\")]",
       "[[69,72,76,79],[70,75,77],[60,62,67],[60,64,67,71],[48,51,54]]"},
      {"[(pitch \"F#3\") (scale-pitches 0 \"minor-pentatonic\")]", "[54,[0,3,5,7,10]]"},
  });
  expect_faults({{"(chord \"Hm\")", "1:1", "expected a chord"}});
}

TEST(Perform, PlaysEachEventOnItsSample) {
  EXPECT_THAT(
      onsets("(perform (fn (e) [1]) [{dur 0.01} {} {wait 0.001} {start 0.5} {start 0.25}])", {.live = true}),
      ElementsAre(0, 480, 528, 12000, 24000));
}

TEST(Perform, StealsTheOldestVoiceByFading) {
  const Played played = play("(perform (fn (e) (const 1)) (take 3 (const {dur 0.1})) {voices 2})",
                             {.frames = 19200, .live = true});
  EXPECT_EQ(played.mono()[9700], 3);
  EXPECT_EQ(played.mono().back(), 2);
  for (std::size_t i = 9601; i < played.size(); ++i)
    ASSERT_LT(std::abs(played.mono()[i] - played.mono()[i - 1]), 0.003);
}

TEST(Perform, AnUnfitEventIsNamedAndTheRestPlay) {
  const Played played = play(
      "(perform (fn (e) [(get \"amp\" e)])\n [{amp 1 dur 0.01} {pitch 60 dur 0.01} {amp 1 dur \"long\"} {amp "
      "2}])",
      {.live = true});
  EXPECT_THAT(played.faults,
              testing::UnorderedElementsAre(
                  AllOf(HasSubstr("1:19: event 2 {pitch 60 dur 0.01}"), HasSubstr("no field \"amp\"")),
                  AllOf(HasSubstr("event 3"), HasSubstr("field \"dur\""))));
  EXPECT_EQ(played.mono().back(), 2);
}

}  // namespace
}  // namespace runnel::tests
