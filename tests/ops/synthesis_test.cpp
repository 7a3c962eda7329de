#include <gmock/gmock.h>

#include <cmath>
#include <complex>

#include "tests/support/measure.hpp"
#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

/// The power between 0 and 20 kHz that is not in a harmonic, against that of the fundamental.
double alias_decibels(const std::vector<float>& sound, double hz) {
  double power = 0;
  for (int harmonic = 2; harmonic * hz < 5 * kRate; ++harmonic) {
    const double folded = std::abs(std::remainder(harmonic * hz, kRate));
    if (harmonic * hz > kRate / 2 && folded < 20000) power += std::pow(amplitude_at(sound, folded), 2);
  }
  return decibels(std::sqrt(power) / amplitude_at(sound, hz));
}

TEST(Oscillators, AliasBelowSixtyDecibels) {
  for (const std::string wave : {"saw", "square", "triangle"}) {
    for (const double hz : {613.0, 1471.0, 1871.0, 1993.0, 5003.0}) {
      for (const std::string& frequency :
           {std::to_string(hz), "(control \"hz\" " + std::to_string(hz) + ")"}) {
        EXPECT_LT(alias_decibels(sound_of("(" + wave + " " + frequency + ")", {.frames = 6000}), hz),
                  hz < 2000 ? -60 : -55)
            << wave << " " << frequency;
      }
    }
  }
}

TEST(Oscillators, HaveTheHarmonicsOfTheirShapes) {
  for (const int k : {1, 2, 3, 9, 25}) {
    const auto harmonic = [k](const std::string& piece) {
      return amplitude_at(sound_of(piece, {.frames = 4800}), 400 * k);
    };
    EXPECT_NEAR(harmonic("(saw 400)"), 2 / (M_PI * k), 0.01 / k);
    EXPECT_NEAR(harmonic("(square 400)"), 4 / (M_PI * k) * (k % 2), 0.02 / k);
    EXPECT_NEAR(harmonic("(square 400 {width 0.2})"), 4 / (M_PI * k) * std::abs(std::sin(M_PI * k * 0.2)),
                0.02 / k);
    EXPECT_NEAR(harmonic("(triangle 400)"), 8 / (M_PI * M_PI * k * k) * (k % 2), 0.001);
  }
  EXPECT_THAT(numbers_of("(stride 12000 (phasor 1))", 5), testing::ElementsAre(0, 0.25, 0.5, 0.75, 0));
  EXPECT_THAT(numbers_of("(round (* 100 (stride 12000 (drop 6000 (saw 1)))))", 4),
              testing::ElementsAre(-75, -25, 25, 75));
  EXPECT_NEAR(numbers_of("(sine 440 {phase 0.25})", 1)[0], 1, 1e-6);
}

TEST(Oscillators, AModulatedSineDoesNotDrift) {
  const auto exact = [](double t) {
    const double half_step = M_PI * 110 / kRate;
    const double turn = M_PI * 110 * t;
    return std::sin(kTurn * (440.1 * t + 200 / kRate * std::sin(turn) * std::sin(turn - half_step) /
                                             std::sin(half_step)));
  };
  EXPECT_LT(decibels(worst_error(sound_of("(sine (+ 440.1 (* 200 (sine 110))))"), exact)), -90);
}

TEST(Oscillators, PinkNoiseHasEqualPowerInEachOctave) {
  const auto level = [](int hz) {
    return decibels(rms(sound_of("(bandpass " + std::to_string(hz) + " (pink-noise) {q 4})")));
  };
  for (const int hz : {60, 200, 2000, 6000}) EXPECT_NEAR(level(hz), level(700), 1) << hz;
  EXPECT_NEAR(rms(sound_of("(pink-noise)")), 0.25, 0.1);
}

double gain_of(const std::string& filter, double hz, const std::string& options = "") {
  const std::vector<float> sound =
      sound_of("(slice 0.2 0.4 (" + filter + " (sine " + std::to_string(hz) + ") " + options + "))");
  return amplitude_at(sound, hz);
}

TEST(Filters, FollowTheirTransferFunctions) {
  for (const double hz : {100.0, 700.0, 1000.0, 9000.0}) {
    const std::complex<double> s(0, std::tan(M_PI * hz / kRate) / std::tan(M_PI * 1000 / kRate));
    const std::complex<double> poles = s * s + s / 2.0 + 1.0;
    EXPECT_NEAR(gain_of("lowpass 1000", hz, "{q 2}"), std::abs(1.0 / poles), 1e-4);
    EXPECT_NEAR(gain_of("highpass 1000", hz, "{q 2}"), std::abs(s * s / poles), 1e-4);
    EXPECT_NEAR(gain_of("bandpass 1000", hz, "{q 2}"), std::abs(s / 2.0 / poles), 1e-4);
    EXPECT_NEAR(gain_of("notch 1000", hz, "{q 2}"), std::abs((s * s + 1.0) / poles), 1e-4);
    EXPECT_NEAR(gain_of("ladder 1000", hz, "{resonance 0.5}"), std::abs(1.0 / (std::pow(s + 1.0, 4) + 1.98)),
                1e-4);
  }
}

TEST(Filters, EqualisersChangeOnlyTheirBand) {
  const std::vector<std::pair<std::string, std::array<double, 3>>> cases{
      {"peak-eq", {0, 12, 0}}, {"low-shelf", {12, 6, 0}}, {"high-shelf", {0, 6, 12}}};
  for (const auto& [name, levels] : cases) {
    for (int band = 0; band < 3; ++band)
      EXPECT_NEAR(decibels(gain_of(name + " 1000 12", std::array{30, 1000, 20000}[band])), levels[band], 0.05)
          << name;
  }
}

TEST(Filters, KeepAStateForEachChannel) {
  const Played played =
      play("(lowpass 500 (seq (take 300 (saw 110)) (channels (sine 200) (sine 900))))", {.frames = 2000});
  ASSERT_EQ(played.channels.size(), 2U);
  EXPECT_LT(
      worst_difference(played.channels[1],
                       sound_of("(lowpass 500 (seq (take 300 (saw 110)) (sine 900)))", {.frames = 2000})),
      1e-5);
}

TEST(Channels, PanKeepsThePowerWhetherItIsFixedOrMoves) {
  for (const std::string position : {"0.25", "(line 0.25 0.25 1)"}) {
    const Played played = play("(+ (* (pan " + position + " (sine 100)) (line 1 1 1)) 0.5)", {.frames = 999});
    ASSERT_EQ(played.channels.size(), 2U);
    EXPECT_LT(worst_error(played.channels[0],
                          [](double t) { return 0.5 + std::cos(M_PI / 8) * std::sin(kTurn * 100 * t); }),
              3e-6);
    EXPECT_LT(worst_error(played.channels[1],
                          [](double t) { return 0.5 + std::sin(M_PI / 8) * std::sin(kTurn * 100 * t); }),
              3e-6);
  }
}

TEST(Envelopes, DrawTheirLines) {
  EXPECT_LT(worst_error(sound_of("(breakpoints [[0.01 1] [0.02 3]])"),
                        [](double t) { return std::max(1.0, 200 * t - 1); }),
            1e-6);
  EXPECT_LT(worst_error(sound_of("(ramps [0.01 0.02] [0 1 0])"),
                        [](double t) { return std::min(100 * t, 1.5 - 50 * t); }),
            1e-6);
  EXPECT_LT(worst_error(sound_of("(exp-line 1 0.25 0.02)"), [](double t) { return std::pow(2, -100 * t); }),
            1e-6);
  EXPECT_LT(worst_error(sound_of("(follow (const -1) {attack 0.01})", {.frames = 999}),
                        [](double t) { return 1 - std::exp(-100 * (t + 1 / kRate)); }),
            1e-5);
}

}  // namespace
}  // namespace runnel::tests
