#pragma once

#include "server/engine/note_listener.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {

/// Tells whoever is writing the score down about a note. Times are exact frames of the context.
void log_note(const Context& context, double end, double pitch, double db);

/// Notes played in this scope are not part of the score: they are tried out, or recorded into a table.
struct Unlogged : Scoped<NoteListener*> {
  Unlogged() : Scoped(note_listener, nullptr) {}
};

/// Notes played in this scope are heard only within a part of their stream.
class LoggedExcerpt {
 public:
  explicit LoggedExcerpt(const Excerpt& part) : listener_(note_listener) {
    if (listener_ == nullptr) return;
    outer_ = listener_->excerpt;
    listener_->excerpt = {outer_.shift + part.shift, std::max(outer_.from, part.from + outer_.shift),
                          std::min(outer_.to, part.to + outer_.shift)};
  }
  ~LoggedExcerpt() {
    if (listener_ != nullptr) listener_->excerpt = outer_;
  }
  LoggedExcerpt(const LoggedExcerpt&) = delete;
  LoggedExcerpt& operator=(const LoggedExcerpt&) = delete;

 private:
  NoteListener* listener_;
  Excerpt outer_;
};

/// Whether anyone wants to know of a note. Live, a pitch that is a stream is left unread, since reading it
/// might change what is heard.
inline bool logs_note(const Value& hz) {
  return runtime().settings.log_notes || (note_listener != nullptr && hz.is_numeric());
}

/// An event's MIDI pitch: from `pitch`, `freq` or, in a pattern, Tidal's fields. NaN when it has none.
double pitch_of_event(const Record* event, double transposition = 0);

/// Lives while an event's instrument runs. An event with a pitch is logged as one note, whatever its
/// instrument does. Any other is logged as the notes it plays, or as itself if there are none.
class LoggedEvent {
 public:
  LoggedEvent(const Value& event, std::uint64_t id)
      : listener_(runtime().settings.log_notes || !runtime().settings.offline ? note_listener : nullptr) {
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
