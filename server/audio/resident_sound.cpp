#include "server/audio/resident_sound.hpp"

#include <algorithm>
#include <bit>

#include "shared/hash.hpp"

namespace runnel::audio {

ResidentSound::ResidentSound(SoundFile file) : channels_(file.channels()) {
  constexpr std::int64_t kStep = 65536;
  for (auto& channel : channels_) channel.resize(file.frames());
  for (std::int64_t from = 0; from < file.frames(); from += kStep) {
    const std::int64_t count = std::min(kStep, file.frames() - from);
    const std::vector<float> samples = file.read(from, count);
    for (int c = 0; c < file.channels(); ++c) {
      for (std::int64_t i = 0; i < count; ++i) channels_[c][from + i] = samples[i * file.channels() + c];
    }
  }
  finish();
}

void ResidentSound::append(const float* samples, int stride, int channels, int frames) {
  if (channels > this->channels()) {
    const std::vector<float> past =
        channels_.size() == 1 ? channels_[0] : std::vector<float>(channels_[0].size());
    channels_.resize(channels, past);
  }
  for (int c = 0; c < this->channels(); ++c) {
    std::vector<float>& channel = channels_[c];
    if (channels == 1 || c < channels) {
      const float* from = samples + (channels == 1 ? 0 : c * stride);
      channel.insert(channel.end(), from, from + frames);
    } else {
      channel.resize(channel.size() + frames);
    }
  }
}

void ResidentSound::finish() {
  hash_ = channels_.size();
  for (std::vector<float>& channel : channels_) {
    channel.shrink_to_fit();
    for (const float sample : channel) hash_ = hash_pair(hash_, std::bit_cast<std::uint32_t>(sample));
  }
}

const float* ResidentSound::resident(int channel) const {
  static constexpr float kNothing = 0;  // null would mean that it streams
  return channels_[channel].empty() ? &kNothing : channels_[channel].data();
}

bool ResidentSound::read(int channel, std::int64_t from, int count, float* out, bool /*may_wait*/) const {
  std::copy_n(resident(channel) + from, count, out);
  return true;
}

}  // namespace runnel::audio
