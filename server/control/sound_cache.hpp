#pragma once

#include <cstddef>
#include <cstdint>
#include <list>
#include <mutex>
#include <unordered_map>

#include "server/audio/load_sound.hpp"

namespace runnel::control {

/// Keeps the sounds that were used last, up to a size. Any thread but the audio thread may use it.
class SoundCache {
 public:
  explicit SoundCache(std::size_t most_bytes) : most_bytes_(most_bytes) {}

  /// Null when it is not there.
  audio::SoundPointer find(std::uint64_t key);
  void keep(std::uint64_t key, audio::SoundPointer sound);

 private:
  struct Entry {
    std::uint64_t key;
    audio::SoundPointer sound;
  };

  std::size_t most_bytes_;
  std::mutex mutex_;
  std::size_t bytes_ = 0;
  std::list<Entry> entries_;  // the last used comes first
  std::unordered_map<std::uint64_t, std::list<Entry>::iterator> index_;
};

}  // namespace runnel::control
