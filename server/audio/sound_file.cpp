#include "server/audio/sound_file.hpp"

#include <fmt/core.h>
#include <soxr.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "server/engine/moment.hpp"
#include "shared/error.hpp"

namespace runnel::audio {
namespace {

constexpr int kLowestRate = 1000;
constexpr int kHighestRate = 3'072'000;
constexpr std::int64_t kFilterReach = 512;  // frames at the lower rate; more than the resampler looks

/// Goes by content alone, so a wrong extension does no harm.
std::unique_ptr<Decoder> recognise(const OpenFile& file) {
  if (file.size() == 0) file.refuse("it is empty");
  for (const auto open : {open_wav, open_mp3, open_with_libsndfile}) {
    if (auto decoder = open(file)) return decoder;
  }
  const std::string head = file.read(0, 32);
  if (head.find("ftyp") == 4)
    file.refuse("it is MP4 or AAC, which cannot be read; convert it to WAV or FLAC");
  if (head.starts_with("MThd")) file.refuse("it is a MIDI file, which holds notes and no sound");
  if (head.starts_with("version https://git-lfs")) file.refuse("it is a Git LFS pointer; run `git lfs pull`");
  file.refuse("it is not in a known format, such as WAV, AIFF, FLAC, Ogg or MP3");
}

}  // namespace

SoundFile::SoundFile(const std::filesystem::path& path, const std::string& name, int rate)
    : SoundFile(OpenFile::on_disk(path, name), std::nullopt, rate) {}

SoundFile SoundFile::from_bytes(std::string_view bytes, const std::string& name, int rate) {
  return {OpenFile::in_memory(bytes, name), std::nullopt, rate};
}

SoundFile SoundFile::from_samples(std::span<const float> samples, int channels, int source_rate,
                                  const std::string& name, int rate) {
  const std::string_view bytes(reinterpret_cast<const char*>(samples.data()), samples.size_bytes());
  return {OpenFile::in_memory(bytes, name),
          PcmLayout{0, bytes.size(), channels, source_rate, sizeof(float), true}, rate};
}

SoundFile::SoundFile(OpenFile file, const std::optional<PcmLayout>& layout, int rate)
    : file_(std::make_unique<OpenFile>(std::move(file))),
      decoder_(layout ? open_pcm(*file_, *layout) : recognise(*file_)),
      channels_(decoder_->shape().channels),
      source_rate_(decoder_->shape().rate),
      rate_(rate == 0 ? source_rate_ : rate) {
  if (channels_ > engine::kMaxChannels) {
    file_->refuse(fmt::format("it has {} channels, and the most is {}", channels_, engine::kMaxChannels));
  }
  if (source_rate_ < kLowestRate || source_rate_ > kHighestRate) {
    file_->refuse(
        fmt::format("its rate is {} Hz, outside {} to {}", source_rate_, kLowestRate, kHighestRate));
  }
  frames_ = (decoder_->shape().frames * rate_ + source_rate_ / 2) / source_rate_;
}

/// What overlaps the last window is reused, so that reading forwards never seeks.
const std::vector<float>& SoundFile::decode(std::int64_t from, std::int64_t count) {
  const auto held = static_cast<std::int64_t>(window_.size()) / channels_;
  const std::int64_t passed = from >= window_start_ ? std::min(from - window_start_, held) : held;
  const std::int64_t kept = std::min(held - passed, count);
  window_.erase(window_.begin(), window_.begin() + passed * channels_);
  window_.resize(count * channels_);
  window_start_ = from;
  const std::int64_t missing = std::min(count, decoder_->shape().frames - from) - kept;
  if (missing > 0) decoder_->read(from + kept, missing, window_.data() + kept * channels_);
  std::ranges::replace_if(window_, [](float sample) { return !std::isfinite(sample); }, 0.0F);
  return window_;
}

std::vector<float> SoundFile::read(std::int64_t from, std::int64_t count) {
  if (rate_ == source_rate_) return decode(from, count);

  // The resampler starts early, on a frame that both rates share, so that separate reads join up.
  const int common = std::gcd(rate_, source_rate_);
  const std::int64_t up = rate_ / common;
  const std::int64_t down = source_rate_ / common;
  const std::int64_t margin = kFilterReach * (1 + up / down);
  const std::int64_t first = std::max<std::int64_t>(0, from - margin) / up * up;
  const std::int64_t length = from + count - first;
  const std::vector<float>& source = decode(first / up * down, (length + margin) * down / up);

  std::vector<float> result(length * channels_);
  const soxr_error_t error =
      soxr_oneshot(source_rate_, rate_, channels_, source.data(), source.size() / channels_, nullptr,
                   result.data(), length, nullptr, nullptr, nullptr, nullptr);
  if (error != nullptr)
    throw Error(fmt::format("cannot convert {} Hz to {}: {}", source_rate_, rate_, error));
  result.erase(result.begin(), result.begin() + (from - first) * channels_);
  return result;
}

}  // namespace runnel::audio
