#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <optional>

namespace runnel::control {

/// Shows how far a render has come, if standard error is a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(std::optional<double> total_seconds) : total_seconds_(total_seconds) {}
  ~ProgressBar() {
    if (drawn_) std::fputs("\r\033[K", stderr);
  }
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  void show(double seconds) {
    if (!terminal_ || Clock::now() < next_) return;
    next_ = Clock::now() + kInterval;
    drawn_ = true;
    if (total_seconds_) {
      const int filled = static_cast<int>(kWidth * seconds / *total_seconds_);
      fmt::print(stderr, "\r[{:#<{}}{: <{}}] {:.1f} of {} s\033[K", "", filled, "", kWidth - filled, seconds,
                 *total_seconds_);
    } else {
      fmt::print(stderr, "\r{:.1f} s rendered\033[K", seconds);
    }
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds kInterval{100};
  static constexpr int kWidth = 40;

  std::optional<double> total_seconds_;
  bool terminal_ = isatty(STDERR_FILENO) != 0;
  bool drawn_ = false;
  Clock::time_point next_ = Clock::now();
};

}  // namespace runnel::control
