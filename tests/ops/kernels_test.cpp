// Holds the fused kernels, on every instruction set, alone and as lanes, to a plain evaluation of the same
// random trees in double precision.
#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "server/dsp/targets.hpp"
#include "tests/support/measure.hpp"
#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

using Samples = std::vector<double>;
constexpr std::size_t kFrames = 700;

/// A tree in which `i` is the voice, and what it should give for a voice.
struct Tree {
  std::string text;
  std::function<Samples(double i)> samples;
};

template <class Step>
Samples generate(Step step) {
  Samples samples(kFrames);
  for (std::size_t n = 0; n < kFrames; ++n) samples[n] = step(n);
  return samples;
}

/// `start(i)` gives a function of one sample of each operand, which may keep state.
template <class Start>
Tree combine(std::string text, const Tree& a, const Tree& b, Start start) {
  for (const auto& [mark, operand] : {std::pair('A', &a), std::pair('B', &b)}) {
    if (const std::size_t at = text.find(mark); at != std::string::npos) text.replace(at, 1, operand->text);
  }
  return {text, [=](double i) {
            return generate([x = a.samples(i), y = b.samples(i), step = start(i)](std::size_t n) mutable {
              return step(x[n], y[n]);
            });
          }};
}

template <class F>
auto stateless(F f) {
  return [f](double /*i*/) { return f; };
}

auto two_pole(double high, double band, double low) {
  return [=](double /*i*/) {
    return [=, s1 = 0.0, s2 = 0.0](double x, double sweep) mutable {
      const double g = std::tan(M_PI * (3000 + 2000 * sweep) / kRate);
      const double hp = (x - (0.8 + g) * s1 - s2) / (1 + g * (g + 0.8));
      const double bp = g * hp + s1;
      const double lp = g * bp + s2;
      s1 = bp + g * hp;
      s2 = lp + g * bp;
      return 0.5 * (high * hp + band * 0.8 * bp + low * lp);
    };
  };
}

Tree random_leaf(std::mt19937& random) {
  const auto hz = static_cast<double>(random() % 4000 + 20);
  switch (random() % 4) {
    case 0:
      return {"(line -1 1 0.02)", [](double /*i*/) {
                return generate([](std::size_t n) { return -1 + static_cast<double>(n) / 480; });
              }};
    case 1:
      return {
          "(cos (* (count) (/ (+ i 1) 64)))", [](double i) {
            return generate([i](std::size_t n) { return std::cos(static_cast<double>(n) * (i + 1) / 64); });
          }};
    default:
      return {"(sine (+ " + std::to_string(hz) + " i))", [hz](double i) {
                return generate([=](std::size_t n) {
                  return std::sin(kTurn * (hz + i) * static_cast<double>(n) / kRate);
                });
              }};
  }
}

/// Every tree stays within about 1 of 0, and none is chaotic.
Tree random_tree(std::mt19937& random, int depth) {
  if (depth == 0) return random_leaf(random);
  const Tree a = random_tree(random, static_cast<int>(random() % depth));
  const Tree b = random_tree(random, static_cast<int>(random() % depth));
  switch (random() % 14) {
    case 0:
      return combine("(+ (* 0.3 A) (/ B 2))", a, b,
                     stateless([](double x, double y) { return 0.3 * x + y / 2; }));
    case 1:
      return combine("(* A B)", a, b, stateless([](double x, double y) { return x * y; }));
    case 2:
      return combine("(/ A (+ 2 (abs B)))", a, b,
                     stateless([](double x, double y) { return x / (2 + std::abs(y)); }));
    case 3:
      return combine("(max (sin (* 2 A)) (min 0.5 (tanh B)))", a, b, stateless([](double x, double y) {
                       return std::max(std::sin(2 * x), std::min(0.5, std::tanh(y)));
                     }));
    case 4:
      return combine("(* 0.3 (pow (+ 2 A) (cos B)))", a, b,
                     stateless([](double x, double y) { return 0.3 * std::pow(2 + x, std::cos(y)); }));
    case 5:
      return combine(
          "(map (fn (x y) (if (< x y) (log (+ 1 (- y x))) (- (exp (- y x)) 1))) A B)", a, b,
          stateless([](double x, double y) { return x < y ? std::log(1 + y - x) : std::exp(y - x) - 1; }));
    case 6:
      return combine("(sin (* 2 pi (mod (sqrt (+ 4 A)) 1)))", a, b,
                     stateless([](double x, double /*y*/) { return std::sin(kTurn * std::sqrt(4 + x)); }));
    case 7:
      return combine("(sine (+ 500 i (* 90 A)))", a, b, [](double i) {
        return [i, phase = 0.0](double x, double /*y*/) mutable {
          return std::sin(kTurn * std::exchange(phase, phase + (500 + i + 90 * x) / kRate));
        };
      });
    case 8:
      return combine("(* 0.5 (lowpass (+ 3000 (* 2000 B)) A {q 1.25}))", a, b, two_pole(0, 0, 1));
    case 9:
      return combine("(* 0.5 (notch (+ 3000 (* 2000 B)) A {q 1.25}))", a, b, two_pole(1, 0, 1));
    case 10:
      return combine("(* 0.5 (bandpass (+ 3000 (* 2000 B)) A {q 1.25}))", a, b, two_pole(0, 1, 0));
    case 11:
      return combine("(scan (fn (y x) (+ (* 0.75 y) (* 0.25 x))) 0.5 A)", a, b, [](double /*i*/) {
        return [y = 0.5](double x, double /*unused*/) mutable { return y = 0.75 * y + 0.25 * x; };
      });
    case 12:
      return combine("(feedback (fn (y) (* (sin (+ (* 0.5 y) A)) B)))", a, b, [](double /*i*/) {
        return [y = 0.0](double x, double gain) mutable { return y = std::sin(0.5 * y + x) * gain; };
      });
    default:
      return combine("(one-pole 700 A)", a, b, [](double /*i*/) {
        return [y = 0.0](double x, double /*unused*/) mutable {
          return y += (1 - std::exp(-kTurn * 700 / kRate)) * (x - y);
        };
      });
  }
}

class Kernels : public testing::TestWithParam<std::string> {
  void SetUp() override { ASSERT_TRUE(dsp::choose_vector_target(GetParam())); }
  void TearDown() override { dsp::choose_vector_target(dsp::vector_targets().front()); }
};

TEST_P(Kernels, AgreeWithAPlainEvaluation) {
  std::mt19937 random(5);
  for (int round = 0; round < 60; ++round) {
    const Tree tree = random_tree(random, 4);
    const int voices = std::array{1, 1, 3, 1, 19, 1, 70}[round % 7];
    // The voices start and end at different places in the block.
    Samples expected(kFrames);
    for (int i = 0; i < voices; ++i) {
      const Samples voice = tree.samples(i);
      for (int n = 0; n < 400 + i; ++n) expected[n + 3 * i] += voice[n] / voices;
    }
    const std::string count = std::to_string(voices);
    const std::vector<float> sound =
        sound_of("(/ (simrep " + count + " (fn (i) (at (/ i 16000) (take (+ 400 i) " + tree.text + ")))) " +
                 count + ")");
    ASSERT_EQ(sound.size(), 396U + 4 * voices) << tree.text;
    EXPECT_LT(worst_error(sound, [&](double t) { return expected[std::lround(t * kRate)]; }), 1e-5)
        << voices << " of " << tree.text;
  }
}

TEST_P(Kernels, SweepManyFiltersSlowlyAsExactlyAsOne) {
  const Tree sweep{"(sine (/ (+ 1 i) 8))", [](double i) {
                     return generate([i](std::size_t n) {
                       return std::sin(kTurn * (1 + i) / 8 * static_cast<double>(n) / kRate);
                     });
                   }};
  const Tree tone{"(sine 2900)", [](double /*i*/) {
                    return generate([](std::size_t n) {
                      return std::sin(kTurn * 2900 * static_cast<double>(n) / kRate);
                    });
                  }};
  const Tree filtered =
      combine("(* 0.5 (lowpass (+ 3000 (* 2000 B)) A {q 1.25}))", tone, sweep, two_pole(0, 0, 1));
  const std::vector<float> sound =
      sound_of("(simrep 64 (fn (i) (* (floor (/ i 63)) " + filtered.text + ")))", {.frames = kFrames});
  const Samples expected = filtered.samples(63);
  EXPECT_LT(worst_error(sound, [&](double t) { return expected[std::lround(t * kRate)]; }), 2e-6);
}

TEST_P(Kernels, DrawEnvelopesAsTheyAreWhenPlayedAlone) {
  for (const std::string envelope :
       {"(adsr 0.001 (/ i 9000) 0.004 0.3 0.002)", "(pwl 0 1 0.003 -1 0.003 0.5 (+ 0.004 (/ i 7000)))",
        "(line 1 (/ i 40) 0.01)",
        "(pwl 0.001 1 0.002 0 0.003 1 0.004 0 0.005 1 0.006 0 0.007 1 0.008 0 0.009)"}) {
    for (const std::string voice : {"(sine 900)", "(one-pole 9000 (sine 900))"}) {
      // A sequence cannot be part of a kernel, so it is played by itself.
      const auto piece = [&](const std::string& shape) {
        return "(simrep 40 (fn (i) (at (/ i 5000) (seq (* 0.02 " + voice + shape + ") (take 9 0.01)))))";
      };
      const std::vector<float> fused = sound_of(piece(envelope));
      const std::vector<float> apart = sound_of(piece("(seq " + envelope + " (take 0 0))"));
      ASSERT_EQ(fused.size(), apart.size()) << envelope;
      EXPECT_LT(worst_difference(fused, apart), 1e-6) << envelope << voice;
    }
  }
}

TEST_P(Kernels, RaiseNoWarningForALineThatWouldLeaveItsRangeAfterItsEnd) {
  const Played played = play("(simrep 20 (fn (i) (lowpass (line 5000 1 (/ (+ i 1) 2000)) (saw 99))))");
  EXPECT_THAT(played.warnings, testing::IsEmpty());
}

TEST_P(Kernels, GiveTheSameWavesAsTheBestInstructionSet) {
  for (const std::string wave :
       {"(saw (+ 300 i))", "(triangle 7000)", "(square (+ 900 (* 10 i)) {width 0.3})", "(noise)",
        "(ladder 900 (saw 90) {resonance 0.5})", "(follow (sine 99))"}) {
    const std::string piece = "(simrep 20 (fn (i) (pan (/ i 20) (/ (one-pole 9000 " + wave + ") 20))))";
    const std::vector<float> sound = sound_of(piece, {.frames = 2000});
    dsp::choose_vector_target(dsp::vector_targets().front());
    EXPECT_LT(worst_difference(sound, sound_of(piece, {.frames = 2000, .block = 1})), 1e-5) << wave;
    dsp::choose_vector_target(GetParam());
  }
}

TEST_P(Kernels, KeepASineWithin110DecibelsOfExact) {
  for (const double hz : {0.01, 27.5, 440.0, 7392.7, 23999.0, -1000.0, 50000.0}) {
    const std::string frequency = std::to_string(hz);
    for (const std::string& piece :
         {"(sine " + frequency + ")", "(sine (control \"hz\" " + frequency + "))"}) {
      const std::vector<float> sound = sound_of("(slice 30 30.05 " + piece + ")", {.patience_seconds = 60});
      EXPECT_LT(decibels(worst_error(sound, [hz](double t) { return std::sin(kTurn * hz * (t + 30)); })),
                -110)
          << piece;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(OnEveryTarget, Kernels, testing::ValuesIn(dsp::vector_targets()),
                         [](const auto& tested) { return tested.param; });

}  // namespace
}  // namespace runnel::tests
