#pragma once

#include <cstdint>

namespace runnel::engine {

/// Recorded sound at the engine's rate. The control thread owns it; any thread may read it.
class Sound {
 public:
  virtual ~Sound() = default;

  virtual std::int64_t frames() const = 0;
  virtual int channels() const = 0;

  /// Differs whenever the samples do, so that what was rendered from them can be cached.
  virtual std::uint64_t content_hash() const = 0;

  /// A whole channel, or null for a sound that streams from disk.
  virtual const float* resident(int channel) const = 0;

  /// Copies frames that lie inside the sound. Unless `may_wait` it is safe on the audio thread, and
  /// gives silence and false for what the disk has not delivered yet.
  virtual bool read(int channel, std::int64_t from, int count, float* out, bool may_wait) const = 0;
};

}  // namespace runnel::engine
