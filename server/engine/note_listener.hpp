#pragma once

#include <cstdint>
#include <limits>

namespace runnel::engine {

class Record;

/// One playing of an event.
struct Performed {
  const Record* event = nullptr;  // null for a behaviour's note
  std::uint64_t id = 0;
};

/// A note after every transformation, but before it is cut to an excerpt.
struct PlayedNote {
  double start = 0;  // in seconds since the performance began
  double dur = 0;    // in seconds
  double pitch = 0;  // NaN for an event that has none; notes of the same `performed` replace it
  double db = 0;
  Performed performed;
};

/// The part of time that is heard, in seconds: a note is moved by `shift`, and then cut to the span.
struct Excerpt {
  double shift = 0;
  double from = 0;
  double to = std::numeric_limits<double>::infinity();
};

/// Is told of each note of an offline performance, on the thread that renders it. It must not throw.
class NoteListener {
 public:
  virtual ~NoteListener() = default;
  virtual void hear(const PlayedNote& note) = 0;

  Performed playing;  // the event whose instrument is running
  Excerpt excerpt;    // of the stream that is being pulled
};

/// Null except on a thread that is exporting or plotting a score.
inline thread_local constinit NoteListener* note_listener = nullptr;

}  // namespace runnel::engine
