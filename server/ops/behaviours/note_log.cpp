// Which notes a piece is said to play, for export and for a graphic score.
#include "server/ops/behaviours/curve.hpp"
#include "server/ops/behaviours/notes.hpp"
#include "server/ops/patterns/values.hpp"

namespace runnel::ops {
namespace {

const Name kPitch("pitch");
const Name kFreq("freq");
const Name kMidiNote("midinote");
const Name kNote("note");
const Name kOctave("octave");
const Name kCycle("cycle");
const Name kDur("dur");
const Name kAmp("amp");
const Name kVelocity("velocity");

double number_in(const Record* event, const Name& field, double fallback) {
  const Value* value = event != nullptr ? event->find(field) : nullptr;
  return value != nullptr && value->is_numeric() ? value->number() : fallback;
}

/// In a pattern, `note` or a bare value counts from middle C.
double tidal_pitch(const Record& event) {
  const Value* note = event.find(kNote);
  if (note == nullptr) note = event.find(patterns::kValueField);
  if (note == nullptr || event.find(kCycle) == nullptr) return NAN;
  const double semitones = note->is_numeric()        ? note->number()
                           : note->is(Kind::kString) ? patterns::pitch_in(note->text()).value_or(NAN)
                                                     : NAN;
  return semitones + 12 * number_in(&event, kOctave, 5);
}

void tell(NoteListener& listener, const Context& context, double end, double pitch, double db) {
  listener.hear(
      {context.start / context.rate, (end - context.start) / context.rate, pitch, db, listener.playing});
}

}  // namespace

double pitch_of_event(const Record* event, double transposition) {
  if (event == nullptr) return NAN;
  const double pitch = number_in(event, kPitch, number_in(event, kMidiNote, NAN));
  // A frequency in Hz does not follow transposition.
  if (const double hz = number_in(event, kFreq, 0); std::isnan(pitch) && hz > 0) return hz_to_midi(hz);
  return (std::isnan(pitch) ? tidal_pitch(*event) : pitch) + transposition;
}

void log_note(const Context& context, double end, double pitch, double db) {
  if (note_listener != nullptr && std::isfinite(pitch) &&
      std::isnan(pitch_of_event(note_listener->playing.event)))
    tell(*note_listener, context, end, pitch, db);
}

void LoggedEvent::begin(const Context& context) const {
  if (listener_ == nullptr || failed()) return;
  const Record* event = listener_->playing.event;
  const double pitch = pitch_of_event(event, transposition_in(context));
  const double amp = number_in(event, kAmp, number_in(event, kVelocity, 127) / 127);
  tell(*listener_, context, context.after(number_in(event, kDur, 1) * context.sustain), pitch,
       20 * std::log10(std::abs(amp)) + loudness_in(context));
}

}  // namespace runnel::ops
