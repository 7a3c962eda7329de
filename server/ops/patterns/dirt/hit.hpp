#pragma once

#include "server/ops/support.hpp"

namespace runnel::ops::patterns {

/// The controls that `dirt` honours.
enum class Control : std::uint8_t {
  kSound,
  kIndex,
  kNote,
  kMidiNote,
  kFreq,
  kOctave,
  kGain,
  kAmp,
  kPan,
  kSpeakers,
  kSpeed,
  kUnit,
  kBegin,
  kEnd,
  kLoop,
  kCut,
  kLegato,
  kSustain,
  kAttack,
  kRelease,
  kCutoff,
  kResonance,
  kHighCutoff,
  kHighResonance,
  kBand,
  kBandQ,
  kShape,
  kCrush,
  kRoom,
  kSize,
  kDelay,
  kDelayTime,
  kDelayFeedback,
  kLock,
  kOrbit,
  kDur,
  kCps,
  kValue,
  kDesk,
  kIgnored,
};

/// An event, sorted into its controls. It refers to the event, which must outlive it.
class Hit {
 public:
  explicit Hit(const Record& event);

  bool has(Control control) const { return find(control) != nullptr; }
  const Value* find(Control control) const { return values_[static_cast<std::size_t>(control)]; }

  /// A number, or a stream to be read at audio rate.
  Value signal(Control control, double fallback) const;

  /// For a control that is read once; of a stream, the first element.
  double number(Control control, double fallback) const;

  /// Seconds from its onset to the end of its step.
  double step() const { return number(Control::kDur, 1); }

  /// How long it is held, if `legato` or `sustain` says so; otherwise kNever.
  double held() const;

  /// Semitones from middle C. A synth takes `n` as a note too, and a sample does not.
  Value semitones(bool counts_index) const;

  /// Says once, for all the notes at one desk, what is wrong with `name`.
  void report(std::string_view before, const String& name, std::string_view after) const;

 private:
  std::array<const Value*, static_cast<std::size_t>(Control::kIgnored) + 1> values_{};
};

inline Value times(const Value& a, const Value& b) { return builtin("mul", a, b); }
inline Value plus(const Value& a, const Value& b) { return builtin("add", a, b); }
inline Value clipped(const Value& x, double low, double high) {
  return builtin("min", builtin("max", x, low), high);
}

/// The sound of a synth, if there is one of that name.
bool play_synth(std::string_view name, const Hit& hit, Value& sound);

}  // namespace runnel::ops::patterns
