#include "server/control/sound_cache.hpp"

namespace runnel::control {
namespace {

std::size_t weight(const audio::SoundPointer& sound) {
  constexpr std::size_t kOverhead = 512;  // so that empty sounds cannot pile up
  return kOverhead + audio::decoded_bytes(*sound);
}

}  // namespace

audio::SoundPointer SoundCache::find(std::uint64_t key) {
  const std::lock_guard lock(mutex_);
  const auto found = index_.find(key);
  if (found == index_.end()) return nullptr;
  entries_.splice(entries_.begin(), entries_, found->second);
  return found->second->sound;
}

void SoundCache::keep(std::uint64_t key, audio::SoundPointer sound) {
  const std::lock_guard lock(mutex_);
  if (index_.contains(key) || weight(sound) > most_bytes_) return;
  bytes_ += weight(sound);
  entries_.push_front({key, std::move(sound)});
  index_[key] = entries_.begin();
  while (bytes_ > most_bytes_) {
    bytes_ -= weight(entries_.back().sound);
    index_.erase(entries_.back().key);
    entries_.pop_back();
  }
}

}  // namespace runnel::control
