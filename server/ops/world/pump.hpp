#pragma once

#include "server/ops/support.hpp"

namespace runnel::ops {

inline constexpr std::string_view kWorld = "The outside world";

class Fiber;

/// The engine's frame for the element being made.
inline std::int64_t frame_now() { return runtime().moment.frame + runtime().offset; }

/// Reads a stream that may have to wait, without waiting. Such a stream runs on a small stack of its own,
/// and is set aside there until its input has more. So `map`, `seq` and all the others work on it unchanged.
/// Copies share a live stream, since it cannot be replayed.
class Pump {
 public:
  enum class Outcome : std::uint8_t {
    kNews,  // an element, for which something arrived from outside
    kMade,  // an element, for which nothing did
    kNotYet,
    kEnded,
  };

  Pump(const Value& stream, const Context& context);
  Pump(const Pump& other);
  ~Pump();

  Outcome next(Value& out);

  /// After kNotYet: for how many frames, from 1 to `most`, there is no point in asking again.
  int quiet_frames(int most) const;

 private:
  Source source_;
  Ref<Fiber> fiber_;  // in its place, for a live stream
};

// For the streams that wait.

/// The fiber that is running, as a token; null outside a pump.
const void* running_fiber();

/// In a pump: sets the stream aside until that frame. False if it must end instead.
bool wait_until(std::int64_t frame);
bool wait_for_next_block();

/// In a pump: something has arrived. False if it must end. A flood is made to wait here for the next block.
bool make_way_for_news();
void note_news();

}  // namespace runnel::ops
