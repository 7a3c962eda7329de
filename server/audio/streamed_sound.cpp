#include "server/audio/streamed_sound.hpp"

#include <algorithm>
#include <thread>

namespace runnel::audio {
namespace {

constexpr std::int64_t kPagesAhead = 3;
constexpr std::size_t kEntrances = 16;
constexpr std::chrono::milliseconds kLoaderInterval{4};

}  // namespace

StreamedSound::StreamedSound(SoundFile file, std::uint64_t identity)
    : file_(std::move(file)),
      identity_(identity),
      page_count_((file_.frames() + kPageFrames - 1) / kPageFrames),
      loader_(kLoaderInterval, [this] { fetch_wanted(); }) {
  const std::lock_guard lock(loading_);
  for (std::int64_t page = 0; page < std::min(kPagesAhead, page_count_); ++page) fetch(page, false);
}

bool StreamedSound::read(int channel, std::int64_t from, int count, float* out, bool may_wait) const {
  bool complete = true;
  while (count > 0) {
    const std::int64_t page = from / kPageFrames;
    const int length = static_cast<int>(std::min<std::int64_t>(count, (page + 1) * kPageFrames - from));
    if (may_wait) {
      const std::lock_guard lock(loading_);
      fetch(page, find(page - 1) == nullptr);
      copy(channel, from, length, out);
    } else {
      want_around(page);
      if (!copy(channel, from, length, out)) {
        std::fill_n(out, length, 0.0F);
        complete = false;
      }
    }
    from += length;
    out += length;
    count -= length;
  }
  return complete;
}

StreamedSound::Buffer* StreamedSound::find(std::int64_t page) const {
  if (page < 0) return nullptr;
  const auto found =
      std::ranges::find_if(buffers_, [&](const Buffer& buffer) { return buffer.page == page; });
  return found == buffers_.end() ? nullptr : &*found;
}

bool StreamedSound::copy(int channel, std::int64_t from, int count, float* out) const {
  const std::int64_t page = from / kPageFrames;
  Buffer* buffer = find(page);
  if (buffer == nullptr) return false;
  ++buffer->readers;
  const bool held = buffer->page == page;
  if (held) {
    const int width = channels();
    const float* samples = buffer->samples.data() + from % kPageFrames * width + channel;
    for (int i = 0; i < count; ++i) out[i] = samples[i * width];
    buffer->last_used = ++uses_;
  }
  --buffer->readers;
  return held;
}

void StreamedSound::want_around(std::int64_t page) const { wanted_[page % wanted_.size()] = page + 1; }

void StreamedSound::fetch_wanted() {
  for (auto& entry : wanted_) {
    const std::int64_t page = entry.exchange(0) - 1;
    if (page < 0) continue;
    const std::lock_guard lock(loading_);
    try {
      fetch(page, find(page) == nullptr);
      for (std::int64_t ahead = 1; ahead <= kPagesAhead; ++ahead) fetch(page + ahead, false);
      fetch(page - 1, false);
    } catch (const std::exception&) {
      continue;  // the reader goes on getting silence, and says so
    }
  }
}

void StreamedSound::fetch(std::int64_t page, bool jumped_to) const {
  if (page < 0 || page >= page_count_) return;
  Buffer* buffer = find(page);
  if (buffer == nullptr) {
    buffer = &evict();
    buffer->samples = file_.read(page * kPageFrames, kPageFrames);
    buffer->page = page;
    if (jumped_to) entrances_.push_back(page);
    if (entrances_.size() > kEntrances) entrances_.pop_front();
  }
  buffer->last_used = ++uses_;
}

StreamedSound::Buffer& StreamedSound::evict() const {
  const auto worth = [&](const Buffer& buffer) {
    const std::int64_t page = buffer.page;
    const auto opens = [&](std::int64_t entrance) { return page == entrance || page == entrance + 1; };
    return std::pair(opens(0) || std::ranges::any_of(entrances_, opens), buffer.last_used.load());
  };
  Buffer& buffer = *std::ranges::min_element(buffers_, {}, worth);
  buffer.page = -1;
  while (buffer.readers != 0) std::this_thread::yield();
  return buffer;
}

}  // namespace runnel::audio
