// Hearing events without writing an instrument.
#include "server/ops/behaviours/notes.hpp"
#include "server/ops/event_clock.hpp"

namespace runnel::ops {
namespace {

const Name kPitch("pitch");
const Name kFreq("freq");
const Name kAmp("amp");
const Name kVelocity("velocity");

bool has(const Value& event, const Name& field) { return event.as<Record>().find(field) != nullptr; }
Value signal(const Value& event, const Name& field) { return builtin("changing", field.value(), event); }

/// A sine for an event with a pitch, and a tick of noise for one without.
Value tone_of(const Value& event) {
  constexpr double kTickSeconds = 0.03;
  if (has(event, kPitch)) return builtin("sine", builtin("pitch->hz", signal(event, kPitch)));
  if (has(event, kFreq)) return builtin("sine", signal(event, kFreq));
  const double pitch = pitch_of_event(&event.as<Record>());
  if (!std::isnan(pitch)) return builtin("sine", builtin("pitch->hz", pitch));
  return builtin("mul", builtin("noise"), builtin("line", 1.0, 0.0, kTickSeconds));
}

class PlainInstrument final : public Function {
 public:
  PlainInstrument() { traits = kChance; }

  Value call(Arguments arguments) const override {
    constexpr double kLevel = 0.2;
    constexpr double kEdgeSeconds = 0.005;
    const Value& event = arguments[0];
    EventClock clock;
    if (!event.is(Kind::kRecord) || !clock.read(event)) return builtin("empty");
    const Value amp = has(event, kAmp)        ? signal(event, kAmp)
                      : has(event, kVelocity) ? builtin("div", signal(event, kVelocity), 127.0)
                                              : 1.0;
    const double edge = std::min(kEdgeSeconds, clock.dur() / 2);
    const Value envelope = builtin("pwl", edge, kLevel, clock.dur() - edge, kLevel, clock.dur());
    return builtin("cue", builtin("mul", tone_of(event), amp, envelope));
  }

  Identity identify() const override { return {1, 1}; }
};

bool holds_events(const Value& value) {
  if (value.is(Kind::kPattern)) return true;
  if (!(value.is(Kind::kStream) || value.is(Kind::kList)) || element_of(value) != Element::kAnything)
    return false;
  // Looking must leave no trace: no note is heard twice, and no chance is used up.
  const Unlogged unlogged;
  const WithChance chance(0);
  Value first;
  return Source(value, Context::for_evaluation()).next(first) && first.is(Kind::kRecord);
}

Value audition(const Call& call) {
  Value subject = call[0].is(Kind::kRecord) ? List::of({call[0]}) : call[0];
  if (!holds_events(subject)) return subject;
  return builtin("perform", make<PlainInstrument>(), subject);
}

const Operation kAudition(
    "Events",
    {.signature = "audition x:any -> stream",
     .ends = "with its last note",
     .help = "Performs events or a pattern on plain tones, by their `pitch` or `freq`, `dur`, and `amp` or "
             "`velocity`. What is sound already stays as it is.",
     .example = "(audition (events {pitch [c4 e4 g4] dur 0.25}))",
     .run = audition,
     .traits = kChance | kPerforms | kLate});

}  // namespace
}  // namespace runnel::ops
