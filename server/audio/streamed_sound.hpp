#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <deque>
#include <mutex>
#include <vector>

#include "server/audio/sound_file.hpp"
#include "server/audio/ticker.hpp"
#include "server/engine/sound.hpp"

namespace runnel::audio {

/// A long sound, of which only some pages are in memory. Readers keep no state here: each read marks the
/// pages round it as wanted, and a thread of the sound's own fetches them. So any number of readers can
/// loop, seek and run backwards.
class StreamedSound final : public engine::Sound {
 public:
  static constexpr std::int64_t kPageFrames = 16384;
  static constexpr int kPages = 128;

  StreamedSound(SoundFile file, std::uint64_t identity);

  std::int64_t frames() const override { return file_.frames(); }
  int channels() const override { return file_.channels(); }
  std::uint64_t content_hash() const override { return identity_; }
  const float* resident(int /*channel*/) const override { return nullptr; }
  bool read(int channel, std::int64_t from, int count, float* out, bool may_wait) const override;

 private:
  /// Memory for one page. It is refilled only after `page` was cleared and `readers` was seen at zero.
  struct Buffer {
    std::atomic<std::int64_t> page{-1};
    std::atomic<int> readers{0};
    std::atomic<std::uint64_t> last_used{0};
    std::vector<float> samples;  // interleaved
  };

  Buffer* find(std::int64_t page) const;
  bool copy(int channel, std::int64_t from, int count, float* out) const;
  void want_around(std::int64_t page) const;
  void fetch_wanted();

  // These need loading_.
  void fetch(std::int64_t page, bool jumped_to) const;
  Buffer& evict() const;

  mutable SoundFile file_;
  std::uint64_t identity_;
  std::int64_t page_count_;
  mutable std::array<Buffer, kPages> buffers_;
  mutable std::array<std::atomic<std::int64_t>, 64> wanted_{};  // page + 1, at page modulo the size
  mutable std::atomic<std::uint64_t> uses_{0};
  mutable std::mutex loading_;
  mutable std::deque<std::int64_t> entrances_;  // where readers came in; a loop will be back
  Ticker loader_;
};

}  // namespace runnel::audio
