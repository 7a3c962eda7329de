// The ready instrument: a sampler and some synths, with SuperDirt's controls.
#include "server/ops/patterns/dirt/dirt.hpp"

#include "server/engine/host.hpp"
#include "server/ops/patterns/dirt/desk.hpp"
#include "server/ops/patterns/values.hpp"

namespace runnel::ops::patterns {
namespace {

using enum Control;

const Name kDefaultSynth("keys");
const Name kRateOption("rate");
const Name kBeginOption("begin");
const Name kEndOption("end");
const Name kLoopOption("loop");
const Name kQOption("q");
const Name kStartField("start");

constexpr double kDeclick = 0.001;  // seconds

/// The speed at which a sample of `seconds` is read. Under `unit` c or s, `speed` says how long it lasts.
Value rate_of(const Hit& hit, double seconds) {
  const Value* unit = hit.find(kUnit);
  const std::string_view letter = unit != nullptr && unit->is(Kind::kString) ? unit->text() : "r";
  Value speed = hit.signal(kSpeed, 1);
  if (letter == "c")
    speed = times(speed, seconds * hit.number(kCps, runtime().moment.tempo.cycles_per_second));
  if (letter == "s" && speed.truthy()) speed = builtin("div", seconds, speed);
  return times(speed, builtin("exp", times(clipped(hit.semitones(false), -120, 120), std::log(2.0) / 12)));
}

/// An envelope only where the sample is cut short, or where one is asked for.
Value shaped_sample(const Hit& hit, const Value& sound, double lasts, bool cut_at_start, bool cut_at_end) {
  if (!cut_at_start && !cut_at_end && hit.held() >= lasts && !hit.has(kAttack) && !hit.has(kRelease))
    return sound;
  constexpr double kLongest = 3600;
  const double release = std::max(hit.number(kRelease, 0), kDeclick);
  const double held = std::clamp(std::min(hit.held(), lasts - release), 0.0, kLongest);
  const double attack = std::clamp(hit.number(kAttack, cut_at_start ? kDeclick : 0), 0.0, held);
  return times(sound, builtin("adsr", attack, 0.0, held - attack, 1.0, release));
}

Value play_sample(const Hit& hit, std::string_view name, const Sound& stored) {
  const double seconds = static_cast<double>(stored.frames()) / runtime().settings.rate;
  const double first = std::clamp(hit.number(kBegin, 0), 0.0, 1.0);
  const double last = std::clamp(hit.number(kEnd, 1), 0.0, 1.0);
  const double begin = std::min(first, last);
  const double end = std::max(first, last);
  const Value rate = times(rate_of(hit, seconds), first <= last ? 1.0 : -1.0);
  if (!rate.truthy() || begin == end) return empty_stream();
  const double passes = rate.is_numeric() ? std::max(hit.number(kLoop, 1), 1.0) : 1;
  const double lasts =
      rate.is_numeric() ? passes * (end - begin) * seconds / std::abs(rate.number()) : kNever;
  const Value sound = builtin("sample", String::copy_of(name),
                              Record::of({{kRateOption, rate},
                                          {kBeginOption, begin * seconds},
                                          {kEndOption, end * seconds},
                                          {kLoopOption, Value::boolean(passes > 1)}}));
  return shaped_sample(hit, sound, lasts, begin > 0, end < 1 || passes > 1);
}

/// A folder of samples comes before a drum of the kit, which the host supplies too, and before a synth.
bool play_sound(const Hit& hit, const String& name, Value& sound) {
  std::array<char, 300> memory{};
  FixedWriter member(memory);
  member << cut_text(name.text, 255) << ":" << whole_in(hit.number(kIndex, 0));
  const Host::Found found = runtime().host.sound(member.text(), runtime().may_wait);
  if (found.sound != nullptr) {
    sound = play_sample(hit, member.text(), *found.sound);
    return true;
  }
  if (play_synth(name.text, hit, sound)) return true;
  if (found.pending) {  // its name was computed while playing; it joins late, this once
    sound = builtin("sample", String::copy_of(member.text()));
    return true;
  }
  hit.report("", *String::copy_of(found.problem), "");
  return false;
}

Value filter(std::string_view kind, const Value& hz, const Value& q, const Value& sound) {
  return builtin(kind, clipped(hz, 20, 0.45 * runtime().settings.rate), sound, Record::of({{kQOption, q}}));
}

/// From a flat response at 0 to a sharp peak at 1.
Value q_of(const Value& resonance) {
  return times(std::sqrt(0.5), builtin("exp", times(clipped(resonance, 0, 1), 3.5)));
}

Value coloured(const Hit& hit, Value sound) {
  if (hit.has(kShape)) {
    const Value shape = clipped(hit.signal(kShape, 0), 0, 0.99);
    const Value drive = builtin("div", times(2.0, shape), builtin("sub", 1.0, shape));
    const Value once = builtin("share", sound);
    sound = builtin("div", times(plus(1.0, drive), once), plus(1.0, times(drive, builtin("abs", once))));
  }
  if (hit.has(kHighCutoff))
    sound = filter("highpass", hit.signal(kHighCutoff, 0), q_of(hit.signal(kHighResonance, 0)), sound);
  if (hit.has(kBand))
    sound = filter("bandpass", hit.signal(kBand, 0), clipped(hit.signal(kBandQ, 1), 1, 100), sound);
  if (hit.has(kCrush)) {
    const double levels = std::exp2(std::clamp(hit.number(kCrush, 16), 1.0, 24.0) - 1);
    sound = times(builtin("round", times(sound, levels)), 1 / levels);
  }
  if (hit.has(kCutoff))
    sound = filter("lowpass", hit.signal(kCutoff, 0), q_of(hit.signal(kResonance, 0)), sound);
  return sound;
}

/// As in SuperDirt, `gain` counts to the fourth power, and `amp` leaves room for several sounds at once.
Value placed(const Hit& hit, const Value& sound) {
  const Value level = times(hit.signal(kAmp, 0.4), builtin("pow", clipped(hit.signal(kGain, 1), 0, 2), 4.0));
  const double speakers = hit.number(kSpeakers, 2);
  if (speakers > 2) return builtin("pan-ring", speakers, hit.signal(kPan, 0), times(level, sound));
  if (speakers < 2) return builtin("mono", times(level, sound));
  return builtin("pan", clipped(hit.signal(kPan, 0.5), 0, 1), times(level, sound));
}

/// The event, with a word such as `bd:2` under `s` or `value` taken apart.
Ref<const Record> with_sound_named(const Value& event) {
  Ref<const Record> controls = as_record(event);
  const Value* name = controls->find(kSoundField);
  if (name != nullptr && name->is(Kind::kString) && name->text().find(':') == std::string_view::npos)
    return controls;
  if (name == nullptr) name = controls->find(kValueField);
  const bool is_name = name != nullptr && (controls->find(kSoundField) != nullptr || is_sound(*name));
  return is_name ? Record::merged(*controls, *sound_controls(*name)) : controls;
}

Value dirt(const Call& call) {
  const Ref<const Record> event = with_sound_named(call[0]);
  const Hit hit(*event);
  if (Desk::of(hit) == nullptr && (hit.has(kRoom) || hit.has(kDelay)))
    return builtin("perform", Ref<const Function>(&call.operation),
                   List::of({event->with(kStartField, 0.0)}));
  const Value name = hit.has(kSound) ? *hit.find(kSound) : kDefaultSynth.value();
  if (!name.is(Kind::kString)) fail("expected a sound's name for `s`, but got ", name);
  Value sound;
  if (failed() || !play_sound(hit, name.as<String>(), sound)) return empty_stream();
  return routed(hit, placed(hit, coloured(hit, sound)));
}

const Operation kDirt(
    "Patterns",
    {.signature = "dirt event:any -> stream",
     .ends = "with the sample or the note",
     .help = "The ready instrument for `perform`: plays the samples of the folder `s`, a drum of the "
             "built-in kit or a synth, with SuperDirt's controls.",
     .example = "(perform dirt (sound #\"bd [hh pluck] sn\" {note 7 room 0.3 cut 1}))",
     .run = dirt,
     .traits = kWide | kUsesDesk});

}  // namespace
}  // namespace runnel::ops::patterns
