#pragma once

#include "server/engine/note_listener.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {

/// Tells whoever is writing the score down about a note. Times are exact frames of the context.
void log_note(const Context& context, double end, double pitch, double db);

/// An event's MIDI pitch: from `pitch`, `freq` or, in a pattern, Tidal's fields. NaN when it has none.
double pitch_of_event(const Record* event, double transposition = 0);

/// Lives while an event's instrument runs. An event with a pitch is logged as one note, whatever its
/// instrument does. Any other is logged as the notes it plays, or as itself if there are none.
class LoggedEvent {
 public:
  LoggedEvent(const Value& event, std::uint64_t id)
      : listener_(runtime().settings.log_notes ? note_listener : nullptr) {
    if (listener_ != nullptr)
      outer_ =
          std::exchange(listener_->playing, {event.is(Kind::kRecord) ? &event.as<Record>() : nullptr, id});
  }
  ~LoggedEvent() {
    if (listener_ != nullptr) listener_->playing = outer_;
  }
  LoggedEvent(const LoggedEvent&) = delete;
  LoggedEvent& operator=(const LoggedEvent&) = delete;

  /// Before the instrument is called.
  void begin(const Context& context) const;

 private:
  NoteListener* listener_;
  Performed outer_;
};

}  // namespace runnel::ops
