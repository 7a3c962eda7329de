#pragma once

#include <cstdint>

namespace runnel::engine {

/// A gain that moves in a straight line and then stays. It is a function of the frame, so it does not
/// depend on where blocks are cut.
struct Ramp {
  double from = 1;
  double to = 1;
  std::int64_t begin = 0;
  std::int64_t end = 0;

  float at(std::int64_t frame) const {
    if (frame >= end) return static_cast<float>(to);
    if (frame < begin) return static_cast<float>(from);
    const double progress = static_cast<double>(frame - begin) / static_cast<double>(end - begin);
    return static_cast<float>(from + (to - from) * progress);
  }

  /// Sets off from wherever it is at `frame`.
  void head_for(double target, std::int64_t frame, std::int64_t frames) {
    *this = {at(frame), target, frame, frame + frames};
  }
};

}  // namespace runnel::engine
