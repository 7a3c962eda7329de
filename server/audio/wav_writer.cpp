#include "server/audio/wav_writer.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <utility>

namespace runnel::audio {
namespace {

static_assert(std::endian::native == std::endian::little, "floats are written as they lie in memory");

constexpr std::uint64_t kLargestSize = 0xffffffff;

int sample_bytes(SampleFormat format) {
  if (format == SampleFormat::kFloat32) return 4;
  return format == SampleFormat::kInt24 ? 3 : 2;
}

std::string little_endian(std::uint64_t value, int bytes) {
  return {reinterpret_cast<const char*>(&value), static_cast<std::size_t>(bytes)};
}

std::string chunk(const char* name, const std::string& body) {
  return name + little_endian(body.size(), 4) + body;
}

}  // namespace

std::string wav_header(const FileFormat& format, std::uint64_t data_bytes) {
  const bool floats = format.samples == SampleFormat::kFloat32;
  const int width = sample_bytes(format.samples);
  const std::uint64_t frame_bytes = width * format.channels;
  const std::string layout =
      chunk("fmt ", little_endian(floats ? 3 : 1, 2) + little_endian(format.channels, 2) +
                        little_endian(format.rate, 4) + little_endian(format.rate * frame_bytes, 4) +
                        little_endian(frame_bytes, 2) + little_endian(8 * width, 2) +
                        little_endian(0, floats ? 2 : 0));

  constexpr std::size_t kSizesBytes = 28;
  const std::uint64_t riff_bytes = 4 + (8 + kSizesBytes) + layout.size() + 8 + data_bytes + data_bytes % 2;
  if (riff_bytes < kLargestSize) {
    return "RIFF" + little_endian(riff_bytes, 4) + "WAVE" + chunk("JUNK", std::string(kSizesBytes, '\0')) +
           layout + "data" + little_endian(data_bytes, 4);
  }
  const std::string sizes = little_endian(riff_bytes, 8) + little_endian(data_bytes, 8) +
                            little_endian(data_bytes / frame_bytes, 8) + little_endian(0, 4);
  return "RF64" + little_endian(kLargestSize, 4) + "WAVE" + chunk("ds64", sizes) + layout + "data" +
         little_endian(kLargestSize, 4);
}

WavWriter::WavWriter(const std::filesystem::path& path, FileFormat format)
    : format_(std::move(format)),
      header_bytes_(wav_header(format_, 0).size()),
      descriptor_(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NONBLOCK, 0666)) {
  if (descriptor_ < 0) fail_to_write(format_.name, std::strerror(errno));
}

WavWriter::~WavWriter() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void WavWriter::write(std::span<const float> interleaved) {
  std::string_view bytes(reinterpret_cast<const char*>(interleaved.data()), interleaved.size_bytes());
  if (format_.samples != SampleFormat::kFloat32) {
    const int width = sample_bytes(format_.samples);
    const float scale = std::ldexp(1.0F, 8 * width - 1);
    // Each sample is stored as four bytes, of which the next one overwrites those too many.
    integers_.resize(interleaved.size() * width + sizeof(std::int32_t));
    for (std::size_t i = 0; i < interleaved.size(); ++i) {
      const auto value =
          static_cast<std::int32_t>(std::lrint(std::clamp(interleaved[i] * scale, -scale, scale - 1)));
      std::memcpy(&integers_[i * width], &value, sizeof value);
    }
    bytes = {integers_.data(), interleaved.size() * width};
  }
  put(bytes, header_bytes_ + data_bytes_);
  data_bytes_ += bytes.size();
}

void WavWriter::flush() { put(wav_header(format_, data_bytes_), 0); }

void WavWriter::close() {
  flush();
  put(std::string(data_bytes_ % 2, '\0'), header_bytes_ + data_bytes_);
  if (::close(std::exchange(descriptor_, -1)) != 0) fail_to_write(format_.name, std::strerror(errno));
}

void WavWriter::put(std::string_view bytes, std::uint64_t offset) {
  while (!bytes.empty()) {
    const ssize_t written = pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) fail_to_write(format_.name, std::strerror(errno));
    bytes.remove_prefix(written);
    offset += written;
  }
}

}  // namespace runnel::audio
