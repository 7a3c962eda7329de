// The synths that `dirt` plays by name.
#include "server/ops/patterns/dirt/hit.hpp"

namespace runnel::ops::patterns {
namespace {

const Name kQ("q");
const Name kPhase("phase");

/// An envelope that falls from 1 towards 0, by 60 dB in `seconds`, and never ends.
Value falling(double seconds) {
  return builtin("seq", builtin("exp-line", 1.0, 0.001, seconds), builtin("const", 0.001));
}

Value filtered(const Value& hz, double q, const Value& sound) {
  return builtin("lowpass", builtin("min", hz, 16000.0), sound, Record::of({{kQ, q}}));
}

Value detuned_saws(const Value& hz) {
  return times(0.4, builtin("add", builtin("saw", times(hz, 0.994)), builtin("saw", hz),
                            builtin("saw", times(hz, 1.0065))));
}

Value modulated(const Value& hz, double ratio, const Value& depth) {
  return builtin("sine", hz, Record::of({{kPhase, times(depth, builtin("sine", times(hz, ratio)))}}));
}

Value pluck(const Value& hz) {
  const Value brightness = times(hz, plus(1.5, times(14.0, falling(0.5))));
  return times(falling(1.8), filtered(brightness, 1, builtin("saw", hz)));
}

Value bass(const Value& hz) {
  const Value edge = filtered(times(hz, plus(3.0, times(12.0, falling(0.6)))), 2, builtin("saw", hz));
  return times(0.6, builtin("sub", builtin("sine", hz), edge));
}

Value keys(const Value& hz) {
  return times(falling(4), modulated(hz, 1, plus(0.08, times(0.3, falling(1)))));
}
Value bell(const Value& hz) { return times(falling(3), modulated(hz, 3.5, times(0.5, falling(4)))); }
Value pad(const Value& hz) { return filtered(times(hz, 4.0), 0.7, detuned_saws(hz)); }
Value lead(const Value& hz) { return times(0.5, filtered(times(hz, 8.0), 1.2, builtin("square", hz))); }

struct Synth {
  std::string_view name;
  std::string_view other_name;  // SuperDirt's or Strudel's
  Value (*tone)(const Value& hz);
  double attack;
  double release;
};

constexpr std::array kSynths{
    Synth{"sine", "sin", [](const Value& hz) { return builtin("sine", hz); }, 0.003, 0.03},
    Synth{"triangle", "tri", [](const Value& hz) { return builtin("triangle", hz); }, 0.003, 0.03},
    Synth{"saw", "sawtooth", [](const Value& hz) { return times(0.6, builtin("saw", hz)); }, 0.003, 0.03},
    Synth{"square", "supersquare", [](const Value& hz) { return times(0.5, builtin("square", hz)); }, 0.003,
          0.03},
    Synth{"saws", "supersaw", detuned_saws, 0.005, 0.08},
    Synth{"pluck", "arpy", pluck, 0.001, 0.15},
    Synth{"bass", "superbass", bass, 0.003, 0.04},
    Synth{"keys", "superpiano", keys, 0.002, 0.2},
    Synth{"bell", "superfm", bell, 0.001, 1.0},
    Synth{"pad", "superpad", pad, 0.2, 0.6},
    Synth{"lead", "superchip", lead, 0.005, 0.06},
};

}  // namespace

bool play_synth(std::string_view name, const Hit& hit, Value& sound) {
  const auto* synth = std::ranges::find_if(
      kSynths, [&](const Synth& each) { return each.name == name || each.other_name == name; });
  if (synth == kSynths.end()) return false;
  const Value pitch = clipped(plus(hit.semitones(true), 60.0), -60, 135);
  const Value hz = times(builtin("midi->hz", pitch), builtin("abs", hit.signal(Control::kSpeed, 1)));
  const double held = hit.held() == kNever ? std::max(hit.step(), 0.0) : hit.held();
  const double attack = std::clamp(hit.number(Control::kAttack, synth->attack), 0.0, held);
  const double release = std::max(hit.number(Control::kRelease, synth->release), 0.001);
  sound = times(synth->tone(hz), builtin("adsr", attack, 0.0, held - attack, 1.0, release));
  return true;
}

}  // namespace runnel::ops::patterns
