#include "server/ops/kernel/lowering.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

using dsp::Opcode;

constexpr std::string_view kFamily = "Oscillators";
constexpr std::string_view kWithHz = "with hz, if that is a finite stream";

Term sine(Lowering& lowering, Opening& opening) { return lowering.sine(opening, 0, lowering.of(opening, 1)); }

const Operation kSine(
    kFamily,
    {.signature = "sine hz:signal {phase:signal=0} -> stream",
     .ends = kWithHz,
     .help = "A sine wave from -1 to 1, within -110 dB of exact. `phase` is in cycles, and may be a stream.",
     .example = "(* 0.2 (sine (+ 440 (* 5 (sine 6)))))",
     .run = formula<sine>});

template <Opcode kShape>
Term wave(Lowering& lowering, Opening& opening) {
  const auto [phase, steepness] =
      lowering.phase(opening, 0, lowering.of(opening, 1), kShape != Opcode::kRampAt);
  return kShape == Opcode::kRampAt ? lowering.apply(kShape, {phase})
                                   : lowering.apply(kShape, {phase, steepness});
}

const Operation kSaw(kFamily, {.signature = "saw hz:signal {phase:signal=0} -> stream",
                               .ends = kWithHz,
                               .help = "A band-limited sawtooth that rises from -1 to 1.",
                               .example = "(* 0.2 (saw 110))",
                               .run = formula<wave<Opcode::kSawAt>>});

const Operation kTriangle(kFamily, {.signature = "triangle hz:signal {phase:signal=0} -> stream",
                                    .ends = kWithHz,
                                    .help = "A band-limited triangle wave that starts at 0, rising.",
                                    .example = "(* 0.2 (triangle 220))",
                                    .run = formula<wave<Opcode::kTriangleAt>>});

const Operation kPhasor(kFamily, {.signature = "phasor hz:signal {phase:signal=0} -> stream",
                                  .ends = kWithHz,
                                  .help = "A ramp from 0 up to 1 in each cycle; not band-limited.",
                                  .example = "(phasor 2)",
                                  .run = formula<wave<Opcode::kRampAt>>});

/// A pulse is the difference of two saws.
Term square(Lowering& lowering, Opening& opening) {
  const auto [phase, steepness] = lowering.phase(opening, 0, lowering.of(opening, 2), true);
  const Term width = lowering.apply(Opcode::kMinimum,
                                    {lowering.apply(Opcode::kMaximum, {lowering.of(opening, 1), 0.0}), 1.0});
  const Term falling =
      lowering.apply(Opcode::kSawAt, {lowering.shifted(phase, lowering.multiply(width, -1)), steepness});
  const Term rising = lowering.multiply(lowering.apply(Opcode::kSawAt, {phase, steepness}), -1);
  const Term offset = lowering.add(lowering.multiply(width, 2), -1);
  return lowering.add(lowering.add(rising, falling), offset);
}

const Operation kSquare(
    kFamily, {.signature = "square|pulse hz:signal {width:signal=0.5 phase:signal=0} -> stream",
              .ends = kWithHz,
              .help = "A band-limited pulse wave: 1 for the first `width` of each cycle, and then -1.",
              .example = "(* 0.2 (square 110 {width (+ 0.5 (* 0.3 (sine 1)))}))",
              .run = formula<square>});

Term white(Lowering& lowering, Opening& opening) {
  return lowering.noise(Random(opening.context.seed).bits());
}

const Operation kNoise(kFamily, {.signature = "noise -> stream",
                                 .ends = "never",
                                 .help = "White noise, uniform from -1 to 1.",
                                 .example = "(* 0.1 (noise))",
                                 .run = formula<white>,
                                 .traits = kChance});

/// One-pole filters a fixed ratio apart, each weighted by the inverse root of its frequency, sum to a slope
/// of 3 dB an octave.
Term pink(Lowering& lowering, Opening& opening) {
  constexpr double kRatio = 5;
  constexpr double kLowestHz = 6;
  constexpr double kLevel = 13;
  const double rate = opening.context.rate;
  const Term noise = white(lowering, opening);
  Term sum;
  double hz = kLowestHz;
  for (; hz < rate / 10; hz *= kRatio) {
    const Term band = lowering.apply(Opcode::kLag, {noise, 1 - std::exp(-2 * M_PI * hz / rate)});
    sum = lowering.add(sum, lowering.multiply(band, kLevel / std::sqrt(hz)));
  }
  return lowering.add(sum, lowering.multiply(noise, kLevel / std::sqrt(hz)));
}

const Operation kPink(kFamily, {.signature = "pink-noise -> stream",
                                .ends = "never",
                                .help = "Noise with equal power in every octave.",
                                .example = "(* 0.2 (pink-noise))",
                                .run = formula<pink>,
                                .traits = kChance});

}  // namespace
}  // namespace runnel::ops
