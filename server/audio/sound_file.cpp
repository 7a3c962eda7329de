#include "server/audio/sound_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sndfile.h>
#include <soxr.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <mutex>
#include <numeric>

#include "server/engine/moment.hpp"
#include "shared/error.hpp"

namespace runnel::audio {
namespace {

constexpr int kLowestRate = 1000;
constexpr int kHighestRate = 3'072'000;
constexpr std::int64_t kFilterReach = 512;  // frames at the lower rate; more than the resampler looks

[[noreturn]] void refuse(const std::string& name, std::string_view reason) {
  throw Error(fmt::format("cannot read the sound \"{}\": {}", name, reason));
}

int file_holding(const void* bytes, std::size_t size, const std::string& name) {
  const int descriptor = memfd_create("sound", MFD_CLOEXEC);
  if (descriptor >= 0 && pwrite(descriptor, bytes, size, 0) == static_cast<ssize_t>(size)) return descriptor;
  const int cause = errno;
  if (descriptor >= 0) close(descriptor);
  refuse(name, std::strerror(cause));
}

}  // namespace

struct SoundFile::Decoder {
  /// Takes over the descriptor.
  Decoder(int descriptor, const std::string& name, SF_INFO raw_format = {}) : info(raw_format) {
    if (descriptor < 0) refuse(name, std::strerror(errno));
    struct stat status{};
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0) {
      close(descriptor);
      refuse(name, S_ISREG(status.st_mode) ? "it is empty" : "it is not a file");
    }
    // libsndfile keeps the reason for a failed open in a global.
    static std::mutex opening;
    const std::lock_guard lock(opening);
    file = sf_open_fd(descriptor, SFM_READ, &info, SF_TRUE);
    if (file != nullptr) return;
    if (sf_error(nullptr) != SF_ERR_UNRECOGNISED_FORMAT) refuse(name, sf_strerror(nullptr));
    refuse(name, "it is not in a known format, such as WAV, AIFF, FLAC, Ogg or MP3");
  }
  ~Decoder() { sf_close(file); }
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;

  void read(std::int64_t from, std::int64_t count, float* out) {
    if (from >= info.frames) return;
    if (from != position && sf_seek(file, from, SEEK_SET) != from) {
      position = -1;
      return;
    }
    position = from + sf_readf_float(file, out, count);
  }

  /// For a file whose header does not say how long it is.
  void count_frames() {
    constexpr std::int64_t kStep = 4096;
    std::vector<float> scratch(kStep * info.channels);
    while (const std::int64_t got = sf_readf_float(file, scratch.data(), kStep)) position += got;
    info.frames = position;
  }

  SF_INFO info;
  SNDFILE* file = nullptr;
  std::int64_t position = 0;
};

// Without O_NONBLOCK, opening a named pipe would wait for ever.
SoundFile::SoundFile(const std::filesystem::path& path, const std::string& name, int rate)
    : SoundFile(std::make_unique<Decoder>(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK), name), name,
                rate) {}

SoundFile SoundFile::from_bytes(std::string_view bytes, const std::string& name, int rate) {
  return {std::make_unique<Decoder>(file_holding(bytes.data(), bytes.size(), name), name), name, rate};
}

SoundFile SoundFile::from_samples(std::span<const float> samples, int channels, int source_rate,
                                  const std::string& name, int rate) {
  SF_INFO format{};
  format.samplerate = source_rate;
  format.channels = channels;
  format.format = static_cast<int>(SF_FORMAT_RAW) | SF_FORMAT_FLOAT | SF_ENDIAN_CPU;
  const int descriptor = file_holding(samples.data(), samples.size_bytes(), name);
  return {std::make_unique<Decoder>(descriptor, name, format), name, rate};
}

SoundFile::SoundFile(SoundFile&&) noexcept = default;
SoundFile::~SoundFile() = default;

SoundFile::SoundFile(std::unique_ptr<Decoder> decoder, const std::string& name, int rate)
    : decoder_(std::move(decoder)),
      channels_(decoder_->info.channels),
      source_rate_(decoder_->info.samplerate),
      rate_(rate == 0 ? source_rate_ : rate) {
  if (channels_ > engine::kMaxChannels) {
    refuse(name, fmt::format("it has {} channels, and the most is {}", channels_, engine::kMaxChannels));
  }
  if (source_rate_ < kLowestRate || source_rate_ > kHighestRate) {
    refuse(name, fmt::format("its rate is {} Hz, outside {} to {}", source_rate_, kLowestRate, kHighestRate));
  }
  if (decoder_->info.frames > (std::int64_t{1} << 40U)) decoder_->count_frames();
  frames_ = (decoder_->info.frames * rate_ + source_rate_ / 2) / source_rate_;
}

/// What overlaps the last window is reused, so that reading forwards never seeks.
const std::vector<float>& SoundFile::decode(std::int64_t from, std::int64_t count) {
  const auto held = static_cast<std::int64_t>(window_.size()) / channels_;
  const std::int64_t passed = from >= window_start_ ? std::min(from - window_start_, held) : held;
  const std::int64_t kept = std::min(held - passed, count);
  window_.erase(window_.begin(), window_.begin() + passed * channels_);
  window_.resize(count * channels_);
  window_start_ = from;
  if (kept < count) decoder_->read(from + kept, count - kept, window_.data() + kept * channels_);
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
