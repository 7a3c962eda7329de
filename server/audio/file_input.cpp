#include "server/audio/file_input.hpp"

#include <algorithm>

namespace runnel::audio {

FileInput::FileInput(SoundPointer sound, int channels, int block, Mode mode)
    : sound_(std::move(sound)), block_(block), mode_(mode), samples_(channels * block) {
  for (int c = 0; c < channels; ++c) channels_.push_back(samples_.data() + c * block);
}

std::span<const float* const> FileInput::next(int frames) {
  if (!sound_) return channels_;
  std::ranges::fill(samples_, 0.0F);
  const int channels = std::min(sound_->channels(), static_cast<int>(channels_.size()));
  for (int done = 0; done < frames && position_ < sound_->frames();) {
    const int count = static_cast<int>(std::min<std::int64_t>(frames - done, sound_->frames() - position_));
    for (int c = 0; c < channels; ++c) {
      sound_->read(c, position_, count, samples_.data() + c * block_ + done, mode_ == Mode::kOffline);
    }
    done += count;
    position_ += count;
    if (mode_ == Mode::kLive) position_ %= sound_->frames();
  }
  return channels_;
}

}  // namespace runnel::audio
