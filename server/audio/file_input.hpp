#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "server/audio/load_sound.hpp"

namespace runnel::audio {

/// Stands in for a sound card's input where there is none.
class FileInput {
 public:
  enum class Mode : std::uint8_t {
    kOffline,  // plays once, and waits for the disk
    kLive,     // loops, and is safe on the audio thread
  };

  /// Channels that the sound lacks are silent, as are all without a sound.
  FileInput(SoundPointer sound, int channels, int block, Mode mode);

  /// The next frames, at most a block; one pointer a channel.
  std::span<const float* const> next(int frames);

 private:
  SoundPointer sound_;
  int block_;
  Mode mode_;
  std::int64_t position_ = 0;
  std::vector<float> samples_;
  std::vector<const float*> channels_;
};

}  // namespace runnel::audio
