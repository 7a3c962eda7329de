#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "tests/support/measure.hpp"
#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

auto near(const std::vector<double>& expected) { return Pointwise(DoubleNear(1e-6), expected); }

/// The time of so many frames.
std::string frames(double count) { return "(/ " + std::to_string(count) + " sample-rate)"; }

std::span<const float> part(const std::vector<float>& sound, double from, double to) {
  return std::span(sound).subspan(std::lround(from * kRate), std::lround((to - from) * kRate));
}

TEST(Delay, LastsItsTimeLongerThanItsInput) {
  EXPECT_THAT(numbers_of("(delay " + frames(3) + " [1 2])"), near({0, 0, 0, 1, 2}));
  EXPECT_THAT(numbers_of("(delay 0 [1 2])"), near({1, 2}));
  EXPECT_THAT(numbers_of("(delay -1 [1 2])"), near({1, 2}));
}

TEST(Delay, FollowsAMovingTimeBetweenSamples) {
  const auto sound = sound_of("(delay (line 0 0.5 1) (sine 440))");
  EXPECT_LT(worst_error(part(sound, 0.1, 1), [](double t) { return std::sin(kTurn * 220 * (t + 0.1)); }),
            1e-4);
}

TEST(Delay, GlidesPastItsMaximum) {
  EXPECT_EQ(sound_of("(delay (line 0 0.5 1) (sine 440) {max 0.01})"),
            sound_of("(delay (line 0 0.5 1) (sine 440))"));
}

TEST(Delay, KeepsMonoHistoryWhenItsInputWidens) {
  const Played played = play("(delay " + frames(2) + " (seq [1 2] (channels [3] [4])))", {.block = 1});
  EXPECT_THAT(played.channels, ElementsAre(ElementsAre(0, 0, 1, 2, 3), ElementsAre(0, 0, 1, 2, 4)));
}

TEST(Delay, InsideFeedbackIsAComb) {
  const std::string burst = "(seq (slice 0 0.002 (saw 700)) 0)";
  const auto loop = sound_of("(feedback (fn (y) (+ " + burst + " (* 0.9 (delay " + frames(99.5) + " y)))))",
                             {.frames = 4000});
  EXPECT_LT(
      worst_difference(loop, sound_of("(comb " + frames(100.5) + " 0.9 " + burst + ")", {.frames = 4000})),
      1e-5);
}

TEST(Loops, HaveTheirImpulseResponses) {
  EXPECT_THAT(numbers_of("(comb " + frames(2) + " -0.5 [1])", 7), near({1, 0, -0.5, 0, 0.25, 0, -0.125}));
  EXPECT_THAT(numbers_of("(allpass " + frames(2) + " 0.5 [1])", 5), near({-0.5, 0, 0.75, 0, 0.375}));
  EXPECT_THAT(numbers_of("(echo " + frames(2) + " [1] {level 0.8 feedback 0.25})", 7),
              near({1, 0, 0.8, 0, 0.2, 0, 0.05}));
}

TEST(Comb, StaysInTuneWhenDamped) {
  const auto sound = sound_of("(zero-crossings (comb 1/440 0.999 (slice 0 1/440 (sine 440)) {damping 0.5}))",
                              {.frames = 24000});
  EXPECT_NEAR(sound.back(), 440, 0.1);
}

TEST(Tails, EndOnTheSameFrameAtAnyBlockSize) {
  for (const std::string piece :
       {"(echo 0.01 [1])", "(allpass 0.0101 0.6 [1])", "(reverb [1] {decay 0.2})"}) {
    const auto sound = sound_of(piece, {.block = 1024});
    EXPECT_GT(sound.size(), 4800U) << piece;
    EXPECT_LT(sound.size(), 24000U) << piece;
    EXPECT_EQ(sound, sound_of(piece, {.block = 7, .live = true})) << piece;
  }
}

TEST(Tails, RingUnderWhatFollows) {
  EXPECT_THAT(numbers_of("(seq (echo " + frames(2) + " [1]) [10 20 30])", 5), near({1, 10, 20.5, 30, 0.25}));
}

/// From the slope of the remaining energy between -5 and -35 dB, as rooms are measured.
double decay_time(const std::vector<float>& sound) {
  const double total = std::inner_product(sound.begin(), sound.end(), sound.begin(), 0.0);
  double left = total;
  int between = 0;
  for (const double sample : sound) {
    left -= sample * sample;
    between += left < total * std::pow(10, -0.5) && left > total * std::pow(10, -3.5) ? 1 : 0;
  }
  return 2 * between / kRate;
}

TEST(Reverb, DecaysInTheTimeAsked) {
  for (const double seconds : {0.7, 2.0, 6.0}) {
    const auto sound = sound_of("(reverb [10] {mix 1 damping 0 decay " + std::to_string(seconds) + "})");
    EXPECT_NEAR(decay_time(sound), seconds, 0.05 * seconds);
  }
}

TEST(Reverb, DampsOnlyTheTreble) {
  const auto band = [](const std::string& hz) {
    const std::string filter = "(bandpass " + hz + " ";
    return decay_time(sound_of(filter + filter + "(reverb [100] {mix 1 damping 0.5}) {q 4}) {q 4})"));
  };
  EXPECT_NEAR(band("500"), 2, 0.15);
  EXPECT_NEAR(band("5000"), 1, 0.1);
}

TEST(Reverb, IsAsDenseAsNoiseAndUnrelatedBetweenItsSides) {
  const Played played = play("(reverb [1] {mix 1 damping 0})");
  const auto left = part(played.channels[0], 0.08, 0.16);
  const auto right = part(played.channels[1], 0.08, 0.16);
  const auto size = static_cast<double>(left.size());
  const auto loud = std::ranges::count_if(left, [level = rms(left)](float x) { return std::abs(x) > level; });
  EXPECT_NEAR(static_cast<double>(loud) / size, std::erfc(1 / std::numbers::sqrt2), 0.04);
  EXPECT_NEAR(
      std::inner_product(left.begin(), left.end(), right.begin(), 0.0) / size / rms(left) / rms(right), 0,
      0.1);
}

TEST(Reverb, IsAsLoudAsItsInputWhateverTheDecay) {
  for (const std::string decay : {"0.3", "4"}) {
    const auto sound =
        sound_of("(reverb (noise) {mix 1 damping 0 decay " + decay + "})", {.frames = 144'000});
    EXPECT_NEAR(decibels(rms(part(sound, 2, 3)) * std::numbers::sqrt3), 0, 1.5);
  }
}

TEST(Compressor, SettlesOnItsCurve) {
  const auto level = [](const std::string& piece) {
    return decibels(amplitude_at(part(sound_of(piece, {.frames = 48000}), 0.5, 1), 1000));
  };
  EXPECT_NEAR(level("(compressor (sine 1000) {threshold -20 ratio 4})"), -15, 0.1);
  EXPECT_NEAR(level("(compressor (* 0.01 (sine 1000)) {makeup 6})"), -34, 0.01);
  EXPECT_NEAR(level("(compressor (* 0.1 (sine 1000)) {threshold -20 ratio 2 side 1})"), -30, 0.01);
  EXPECT_NEAR(level("(compressor (sine 1000) {side (line 1 1 0.1) release 0.01})"), 0, 0.01);
}

TEST(Shapers, FollowTheirCurves) {
  EXPECT_THAT(numbers_of("(waveshape [4 0 2] [-3 -0.5 0 0.25 1 9])"), near({4, 2, 0, 0.5, 2, 2}));
  EXPECT_THAT(numbers_of("(wavefold 2 [0 0.25 0.75 1.75 -0.6])"), near({0, 0.5, 0.5, -0.5, -0.8}));
  EXPECT_THAT(numbers_of("(drive 2 [0.5])"), near({std::tanh(1)}));
}

TEST(ZeroCrossings, FindsEachChannelsFrequency) {
  const Played played = play("(zero-crossings (channels (sine 441.3) (sine 97)))", {.frames = 4800});
  EXPECT_EQ(played.channels[0].front(), 0);
  EXPECT_NEAR(played.channels[0].back(), 441.3, 0.01);
  EXPECT_NEAR(played.channels[1].back(), 97, 0.01);
}

TEST(PanRing, SharesPowerBetweenNeighbours) {
  const Played played = play("(pan-ring 4 [0.25 0.875 -0.5] 1)");
  const double half = std::sqrt(0.5);
  const std::vector<std::vector<double>> expected{{0, half, 0}, {1, 0, 0}, {0, 0, 1}, {0, half, 0}};
  ASSERT_EQ(played.channels.size(), 4U);
  for (std::size_t c = 0; c < 4; ++c) EXPECT_THAT(played.channels[c], near(expected[c]));
}

TEST(Effects, NameWhatIsWrong) {
  EXPECT_THAT(eval("(delay 1e9 [1])"), HasSubstr("at most 300 seconds"));
  EXPECT_THAT(eval("(reverb [1] {decay (exp (const 1e6))})"), HasSubstr("finite"));
  EXPECT_THAT(eval("(waveshape [] [1])"), HasSubstr("at least one number"));
  EXPECT_THAT(eval("(waveshape (sine 1) [1])"), HasSubstr("endless"));
  EXPECT_THAT(eval("(pan-ring 1000 0 [1])"), HasSubstr("from 2 to 64 speakers"));
}

}  // namespace
}  // namespace runnel::tests
