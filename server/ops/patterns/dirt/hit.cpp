#include "server/ops/patterns/dirt/hit.hpp"

#include "server/ops/patterns/dirt/desk.hpp"
#include "server/ops/patterns/values.hpp"

namespace runnel::ops::patterns {
namespace {

using enum Control;

struct Known {
  constexpr Known(std::string_view name, Control meaning) : hash(hash_text(name)), control(meaning) {}
  std::uint64_t hash;
  Control control;
};

constexpr std::array kKnown = std::to_array<Known>({
    {"s", kSound},
    {"sound", kSound},
    {"n", kIndex},
    {"dur", kDur},
    {"delta", kDur},
    {"cps", kCps},
    {"desk", kDesk},
    {"note", kNote},
    {"up", kNote},
    {"midinote", kMidiNote},
    {"pitch", kMidiNote},
    {"freq", kFreq},
    {"octave", kOctave},
    {"gain", kGain},
    {"amp", kAmp},
    {"pan", kPan},
    {"speakers", kSpeakers},
    {"speed", kSpeed},
    {"unit", kUnit},
    {"begin", kBegin},
    {"end", kEnd},
    {"loop", kLoop},
    {"cut", kCut},
    {"legato", kLegato},
    {"sustain", kSustain},
    {"attack", kAttack},
    {"release", kRelease},
    {"cutoff", kCutoff},
    {"lpf", kCutoff},
    {"resonance", kResonance},
    {"lpq", kResonance},
    {"hcutoff", kHighCutoff},
    {"hpf", kHighCutoff},
    {"hresonance", kHighResonance},
    {"hpq", kHighResonance},
    {"bandf", kBand},
    {"bandq", kBandQ},
    {"shape", kShape},
    {"crush", kCrush},
    {"room", kRoom},
    {"size", kSize},
    {"delay", kDelay},
    {"delaytime", kDelayTime},
    {"delayfeedback", kDelayFeedback},
    {"lock", kLock},
    {"orbit", kOrbit},
    {"value", kValue},
    // These say when an event is, or where it came from, and have been acted on already.
    {"cycle", kIgnored},
    {"start", kIgnored},
    {"wait", kIgnored},
    {"_id_", kIgnored},
});

const Known* known(const String& name) {
  const auto* found = std::ranges::find(kKnown, name.hash, &Known::hash);
  return found == kKnown.end() ? nullptr : found;
}

}  // namespace

Hit::Hit(const Record& event) {
  for (const Field& field : event.items()) {
    if (const Known* entry = known(*field.key))
      values_[static_cast<std::size_t>(entry->control)] = &field.value;
  }
  for (const Field& field : event.items()) {
    if (known(*field.key) == nullptr) report("dirt has no control `", *field.key, "`, and ignores it");
  }
}

Value Hit::signal(Control control, double fallback) const {
  const Value* value = find(control);
  if (value == nullptr) return fallback;
  if (value->is(Kind::kStream) || value->is(Kind::kPattern)) return to_stream(*value);
  return number_in(*value);
}

double Hit::number(Control control, double fallback) const {
  const Value value = signal(control, fallback);
  if (value.is_numeric()) return value.number();
  first_number(value, Context::for_evaluation(), fallback);
  return fallback;
}

double Hit::held() const {
  if (has(kSustain)) return std::max(number(kSustain, 0), 0.0);
  return has(kLegato) ? std::max(number(kLegato, 1) * step(), 0.0) : kNever;
}

Value Hit::semitones(bool counts_index) const {
  constexpr double kMiddleC = 60;
  if (has(kFreq)) {
    const Value ratio = times(builtin("max", signal(kFreq, 0), 1e-3), 1 / midi_to_hz(kMiddleC));
    return times(builtin("log", ratio), 12 / std::log(2.0));
  }
  if (has(kMidiNote)) return plus(signal(kMidiNote, 0), -kMiddleC);
  const bool is_bare_note = !has(kNote) && has(kValue) && !is_sound(*find(kValue));
  const double shift = 12 * (number(kOctave, 5) - 5) + (counts_index ? number(kIndex, 0) : 0);
  return plus(signal(is_bare_note ? kValue : kNote, 0), shift);
}

void Hit::report(std::string_view before, const String& name, std::string_view after) const {
  const Desk* desk = Desk::of(*this);
  if (desk == nullptr) return warn(before, cut_text(name.text, 300), after);
  if (!desk->is_news(hash_pair(name.hash, before.size()))) return;
  const Scoped each_name(runtime().said, {});  // a place in a piece otherwise complains only once
  warn(before, cut_text(name.text, 300), after);
}

}  // namespace runnel::ops::patterns
