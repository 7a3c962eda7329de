#include <numbers>

#include "server/ops/kernel/lowering.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

using dsp::Opcode;

constexpr std::string_view kFamily = "Filters";
constexpr std::string_view kWithAny = "as soon as any of its streams does";

Term damping_of(Lowering& lowering, Term q) {
  return lowering.apply(Opcode::kDivide, {1.0, lowering.apply(Opcode::kMaximum, {q, 0.01})});
}

template <int kHigh, int kBand, int kLow>
Term two_pole(Lowering& lowering, Opening& opening) {
  const Term input = lowering.of(opening, 1);
  const Term angle = lowering.cutoff_angle(lowering.of(opening, 0), opening.context.rate);
  const Term damping = damping_of(lowering, lowering.of(opening, 2));
  if (kHigh == 0 && kBand == 0) return lowering.apply(Opcode::kLowpass, {input, angle, damping});
  return lowering.apply(Opcode::kTwoPole, {input, angle, damping, kHigh, kBand, kLow});
}

const Operation kLowpass(
    kFamily, {.signature = "lowpass hz:signal s:signal {q:signal=0.7071067811865476} -> stream",
              .ends = kWithAny,
              .help = "A two-pole filter that passes what lies below hz; stable however fast it is swept.",
              .example = "(* 0.2 (lowpass 1200 (saw 110) {q 2}))",
              .run = formula<two_pole<0, 0, 1>>});

const Operation kHighpass(kFamily,
                          {.signature = "highpass hz:signal s:signal {q:signal=0.7071067811865476} -> stream",
                           .ends = kWithAny,
                           .help = "A two-pole filter that passes what lies above hz.",
                           .example = "(* 0.2 (highpass 4000 (noise)))",
                           .run = formula<two_pole<1, 0, 0>>});

const Operation kBandpass(
    kFamily, {.signature = "bandpass hz:signal s:signal {q:signal=0.7071067811865476} -> stream",
              .ends = kWithAny,
              .help = "A two-pole filter that passes a band hz / q wide, with a gain of 1 at its centre.",
              .example = "(bandpass 880 (noise) {q 20})",
              .run = formula<two_pole<0, 1, 0>>});

const Operation kNotch(kFamily,
                       {.signature = "notch hz:signal s:signal {q:signal=0.7071067811865476} -> stream",
                        .ends = kWithAny,
                        .help = "A two-pole filter that removes a band hz / q wide.",
                        .example = "(* 0.2 (notch 1000 (noise)))",
                        .run = formula<two_pole<1, 0, 1>>});

enum class Band : std::uint8_t { kBell, kLowShelf, kHighShelf };

template <Band kBand>
Term equalise(Lowering& lowering, Opening& opening) {
  const Term input = lowering.of(opening, 2);
  const Term hz = lowering.of(opening, 0);
  // The root of the gain: a shelf has half its decibels at hz.
  const Term half =
      lowering.apply(Opcode::kExp, {lowering.multiply(lowering.of(opening, 1), std::numbers::ln10 / 40)});
  const Term gain = lowering.multiply(half, half);
  const Term q = lowering.of(opening, 3);
  const double rate = opening.context.rate;
  if (kBand == Band::kBell) {
    const Term angle = lowering.cutoff_angle(hz, rate);
    return lowering.apply(Opcode::kTwoPole,
                          {input, angle, damping_of(lowering, lowering.multiply(q, half)), 1.0, gain, 1.0});
  }
  const Term shift = lowering.apply(Opcode::kSquareRoot, {half});
  const bool low = kBand == Band::kLowShelf;
  const Term corner = lowering.apply(
      Opcode::kMinimum, {low ? lowering.divide(hz, shift) : lowering.multiply(hz, shift), rate / 2});
  const Term angle = lowering.cutoff_angle(corner, rate);
  return lowering.apply(Opcode::kTwoPole,
                        {input, angle, damping_of(lowering, q), low ? 1.0 : gain, half, low ? gain : 1.0});
}

const Operation kPeak(kFamily, {.signature = "peak-eq hz:signal db:signal s:signal {q:signal=1} -> stream",
                                .ends = kWithAny,
                                .help = "Raises or lowers a band round hz by so many decibels.",
                                .example = "(* 0.1 (peak-eq 1000 9 (saw 110)))",
                                .run = formula<equalise<Band::kBell>>});

const Operation kLowShelf(
    kFamily, {.signature = "low-shelf hz:signal db:signal s:signal {q:signal=0.7071067811865476} -> stream",
              .ends = kWithAny,
              .help = "Raises or lowers everything below hz by so many decibels.",
              .example = "(* 0.1 (low-shelf 200 6 (saw 55)))",
              .run = formula<equalise<Band::kLowShelf>>});

const Operation kHighShelf(
    kFamily, {.signature = "high-shelf hz:signal db:signal s:signal {q:signal=0.7071067811865476} -> stream",
              .ends = kWithAny,
              .help = "Raises or lowers everything above hz by so many decibels.",
              .example = "(* 0.2 (high-shelf 3000 -12 (saw 110)))",
              .run = formula<equalise<Band::kHighShelf>>});

/// The share of the way that a one-pole filter covers in a sample, for a speed in radians a second.
Term share_for(Lowering& lowering, Term speed, double rate) {
  const Term decay = lowering.apply(Opcode::kMinimum, {lowering.multiply(speed, -1 / rate), 0.0});
  return lowering.add(lowering.multiply(lowering.apply(Opcode::kExp, {decay}), -1), 1);
}

Term one_pole(Lowering& lowering, Opening& opening) {
  const Term input = lowering.of(opening, 1);
  return lowering.apply(
      Opcode::kLag,
      {input, share_for(lowering, lowering.multiply(lowering.of(opening, 0), 2 * std::numbers::pi),
                        opening.context.rate)});
}

const Operation kOnePole(kFamily,
                         {.signature = "one-pole hz:signal s:signal -> stream",
                          .ends = kWithAny,
                          .help = "A gentle lowpass of 6 dB an octave; at a few hz it smooths a control.",
                          .example = "(* 0.3 (one-pole 500 (noise)))",
                          .run = formula<one_pole>});

Term ladder(Lowering& lowering, Opening& opening) {
  constexpr double kShortOfHowling = 3.96;
  const Term input = lowering.of(opening, 1);
  const Term angle = lowering.cutoff_angle(lowering.of(opening, 0), opening.context.rate);
  const Term resonance = lowering.apply(
      Opcode::kMinimum, {lowering.apply(Opcode::kMaximum, {lowering.of(opening, 2), 0.0}), 1.0});
  return lowering.apply(Opcode::kLadder, {input, angle, lowering.multiply(resonance, kShortOfHowling)});
}

const Operation kLadder(
    kFamily, {.signature = "ladder hz:signal s:signal {resonance:signal=0} -> stream",
              .ends = kWithAny,
              .help = "A four-pole lowpass. As resonance goes from 0 to 1 it rings more, and the bass thins.",
              .example = "(* 0.4 (ladder (line 4000 200 1) (saw 55) {resonance 0.7}))",
              .run = formula<ladder>});

Term follow(Lowering& lowering, Opening& opening) {
  const auto share = [&](std::size_t index) {
    const Term seconds = lowering.apply(Opcode::kMaximum, {lowering.of(opening, index), 1e-9});
    return share_for(lowering, lowering.apply(Opcode::kDivide, {1.0, seconds}), opening.context.rate);
  };
  const Term size = lowering.apply(Opcode::kAbsolute, {lowering.of(opening, 0)});
  const Term rising = share(1);
  return lowering.apply(Opcode::kFollow, {size, rising, share(2)});
}

const Operation kFollow(
    kFamily,
    {.signature = "follow s:signal {attack:signal=0.005 release:signal=0.1} -> stream",
     .ends = kWithAny,
     .help = "An envelope follower: the level of a sound, rising and falling with these time constants.",
     .example = "(* (noise) (follow (* (sine 220) (line 0.3 0 0.5))))",
     .run = formula<follow>});

}  // namespace
}  // namespace runnel::ops
