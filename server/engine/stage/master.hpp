#pragma once

#include <cstdint>
#include <span>

#include "server/engine/stage/ramp.hpp"

namespace runnel::engine {

/// The last step before the loudspeakers: the volume, then a limiter that adds no delay and leaves every
/// bit alone while nothing passes full scale. The audio thread owns it.
class Master {
 public:
  explicit Master(double rate);

  void set_volume(double gain, std::int64_t frame) { volume_.head_for(gain, frame, glide_frames_); }
  double volume() const { return volume_.to; }

  /// How many frames the limiter has turned down.
  std::uint64_t limited_frames() const { return limited_frames_; }

  void process(std::span<float* const> channels, std::int64_t frame, int frames);

 private:
  void limit(std::span<float* const> channels, int index);

  std::int64_t glide_frames_;
  int hold_frames_;
  double release_;
  Ramp volume_;
  double reduction_ = 1;  // one gain for all channels, so that the image does not move
  int holding_ = 0;
  std::uint64_t limited_frames_ = 0;
};

}  // namespace runnel::engine
