#pragma once

namespace runnel::engine {

class Record;

/// A note as it is heard, after every transformation.
struct PlayedNote {
  double start = 0;  // in seconds since the performance began
  double dur = 0;    // in seconds
  double pitch = 0;  // NaN for an event that has none
  double db = 0;
  const Record* event = nullptr;  // null for a behaviour's note
};

/// Is told of each note of an offline performance, on the thread that renders it. It must not throw.
class NoteListener {
 public:
  virtual ~NoteListener() = default;
  virtual void hear(const PlayedNote& note) = 0;
};

/// Null except on a thread that is exporting or plotting a score.
inline thread_local constinit NoteListener* note_listener = nullptr;

}  // namespace runnel::engine
