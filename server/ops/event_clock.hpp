#pragma once

#include "server/ops/support.hpp"

namespace runnel::ops {

/// Says when the events of a stream happen, in score seconds. `start` is an event's own time. Without it,
/// `wait` is the time since the event before began; with neither, it follows that event's `dur`.
class EventClock {
 public:
  /// Takes the next event. False, with a fault that names the event and the field, if it is not fit to play.
  bool read(const Value& event);

  double start() const { return start_; }
  double dur() const { return dur_; }

  /// Of the last event read, from 1.
  std::uint64_t number() const { return number_; }

 private:
  double field(const Value& event, const String& name, double fallback) const;

  double start_ = 0;
  double dur_ = 0;
  std::uint64_t number_ = 0;
};

/// Puts `event 3 {"freq":440}: ` before the cause of the present fault. The number 0 is left out.
void blame_event(const Value& event, std::uint64_t number);

}  // namespace runnel::ops
