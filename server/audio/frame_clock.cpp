#include "server/audio/frame_clock.hpp"

#include <algorithm>
#include <cmath>

namespace runnel::audio {
namespace {

constexpr double kTolerance = 0.002;  // seconds

template <typename TimePoint>
double seconds(TimePoint time) {
  return std::chrono::duration<double>(time.time_since_epoch()).count();
}

}  // namespace

FrameClock::FrameClock(int rate) : rate_(rate), origin_(seconds(std::chrono::steady_clock::now())) {}

void FrameClock::observe(std::int64_t frame, std::chrono::steady_clock::time_point time) {
  // A block is often called for late but never early, so the earliest of a second's is the truth.
  earliest_in_window_ = std::min(earliest_in_window_, seconds(time) - static_cast<double>(frame) / rate_);
  if (frame < window_end_) return;
  if (frame == 0 || std::abs(earliest_in_window_ - origin_) > kTolerance) origin_ = earliest_in_window_;
  earliest_in_window_ = std::numeric_limits<double>::infinity();
  window_end_ = frame + rate_;
}

double FrameClock::origin_time() {
  const double before = seconds(std::chrono::steady_clock::now());
  const double now = seconds(std::chrono::system_clock::now());
  const double after = seconds(std::chrono::steady_clock::now());
  if (steady_epoch_ < now - after - kTolerance || steady_epoch_ > now - before + kTolerance) {
    steady_epoch_ = now - after;
  }
  return steady_epoch_ + origin_;
}

std::int64_t FrameClock::frame_at(double time) {
  constexpr double kFarthest = 1e18;
  return std::llround(std::clamp((time - origin_time()) * rate_, -kFarthest, kFarthest));
}

double FrameClock::time_of(std::int64_t frame) { return origin_time() + static_cast<double>(frame) / rate_; }

}  // namespace runnel::audio
