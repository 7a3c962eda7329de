#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <limits>

namespace runnel::audio {

/// Relates frames to the time of day. The relation moves only in steps, when a clock has really drifted,
/// so that times a second apart are a second's frames apart whatever the jitter.
class FrameClock {
 public:
  explicit FrameClock(int rate);

  /// Audio thread: the block that starts with `frame` was due at `time`.
  void observe(std::int64_t frame, std::chrono::steady_clock::time_point time);

  /// Any thread: in seconds by the steady clock.
  double steady_time_of(std::int64_t frame) const { return origin_ + static_cast<double>(frame) / rate_; }

  // The control thread's side. Times are seconds since 1970.

  std::int64_t frame_at(double time);
  double time_of(std::int64_t frame);

 private:
  double origin_time();

  int rate_;
  std::atomic<double> origin_;  // when frame 0 was, by the steady clock

  std::int64_t window_end_ = 0;
  double earliest_in_window_ = std::numeric_limits<double>::infinity();

  double steady_epoch_ = 0;  // when the steady clock read 0
};

}  // namespace runnel::audio
