#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "server/audio/sound_file.hpp"
#include "server/engine/sound.hpp"

namespace runnel::audio {

/// A sound held whole in memory. One thread builds it; after `finish` it never changes.
class ResidentSound final : public engine::Sound {
 public:
  ResidentSound() = default;

  /// All of the file, finished.
  explicit ResidentSound(SoundFile file);

  /// Channel c starts at `samples + c * stride`. Mono frames go to every channel, even to later ones.
  void append(const float* samples, int stride, int channels, int frames);
  void finish();

  std::int64_t frames() const override { return static_cast<std::int64_t>(channels_[0].size()); }
  int channels() const override { return static_cast<int>(channels_.size()); }
  std::uint64_t content_hash() const override { return hash_; }
  const float* resident(int channel) const override;
  bool read(int channel, std::int64_t from, int count, float* out, bool may_wait) const override;

 private:
  std::vector<std::vector<float>> channels_{1};
  std::uint64_t hash_ = 0;
};

}  // namespace runnel::audio
