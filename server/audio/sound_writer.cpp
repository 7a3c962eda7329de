#include "server/audio/sound_writer.hpp"

#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>
#include <array>
#include <utility>

#include "server/audio/libsndfile_lock.hpp"
#include "server/audio/wav_writer.hpp"
#include "shared/error.hpp"
#include "shared/lower_case.hpp"

namespace runnel::audio {
namespace {

struct Container {
  std::string_view extension;
  int format;
  int encoding;  // 0 where the sample format decides
};

constexpr std::array<Container, 8> kContainers{{
    {".aif", SF_FORMAT_AIFF, 0},
    {".aiff", SF_FORMAT_AIFF, 0},
    {".caf", SF_FORMAT_CAF, 0},
    {".flac", SF_FORMAT_FLAC, 0},
    {".w64", SF_FORMAT_W64, 0},
    {".ogg", SF_FORMAT_OGG, SF_FORMAT_VORBIS},
    {".opus", SF_FORMAT_OGG, SF_FORMAT_OPUS},
    {".mp3", SF_FORMAT_MPEG, SF_FORMAT_MPEG_LAYER_III},
}};

int encoding_for(const Container& container, SampleFormat samples) {
  if (container.encoding != 0) return container.encoding;
  if (samples == SampleFormat::kInt16) return SF_FORMAT_PCM_16;
  const bool floats = samples == SampleFormat::kFloat32 && container.format != SF_FORMAT_FLAC;
  return floats ? SF_FORMAT_FLOAT : SF_FORMAT_PCM_24;
}

/// In samples. AIFF counts its bytes in 32 bits, and libsndfile would let them wrap round.
std::uint64_t room_in(const Container& container, const FileFormat& format) {
  constexpr std::uint64_t kMostBytes = 0xffffffff - 4096;  // the rest is for the header
  if (container.format != SF_FORMAT_AIFF) return UINT64_MAX;
  if (format.samples == SampleFormat::kFloat32) return kMostBytes / 4;
  return kMostBytes / (format.samples == SampleFormat::kInt24 ? 3 : 2);
}

class LibraryWriter final : public SoundWriter {
 public:
  LibraryWriter(const std::filesystem::path& path, const FileFormat& format, const Container& container)
      : name_(format.name), room_(room_in(container, format)) {
    SF_INFO info{};
    info.samplerate = format.rate;
    info.channels = format.channels;
    info.format = container.format | encoding_for(container, format.samples);
    if (sf_format_check(&info) == SF_FALSE) {
      fail_to_write(name_, fmt::format("{} cannot hold {} channels at {} Hz", container.extension,
                                       format.channels, format.rate));
    }
    const auto lock = lock_for_opening();
    file_.reset(sf_open(path.c_str(), SFM_WRITE, &info));
    if (!file_) fail_to_write(name_, sf_strerror(nullptr));
    sf_command(file_.get(), SFC_SET_CLIPPING, nullptr, SF_TRUE);
    // That chunk holds the time of day, so equal sounds would give unequal files.
    sf_command(file_.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
  }

  void write(std::span<const float> interleaved) override {
    if (interleaved.size() > room_) fail_to_write(name_, "AIFF holds at most 4 GiB; use .wav, .w64 or .caf");
    room_ -= interleaved.size();
    const auto count = static_cast<sf_count_t>(interleaved.size());
    if (sf_write_float(file_.get(), interleaved.data(), count) != count) {
      fail_to_write(name_, sf_strerror(file_.get()));
    }
  }

  void flush() override { sf_command(file_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0); }

  void close() override {
    write({});  // some encoders start their file only at the first write
    if (const int error = sf_close(file_.release())) fail_to_write(name_, sf_error_number(error));
  }

 private:
  std::string name_;
  std::uint64_t room_;
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file_{nullptr, sf_close};
};

}  // namespace

SampleFormat parse_sample_format(std::string_view name) {
  if (name == "f32") return SampleFormat::kFloat32;
  if (name == "s24") return SampleFormat::kInt24;
  if (name == "s16") return SampleFormat::kInt16;
  throw Error(fmt::format("the format must be f32, s24 or s16, not \"{}\"", name));
}

std::unique_ptr<SoundWriter> create_sound_file(const std::filesystem::path& path, const FileFormat& format) {
  const std::string extension = lower_case(std::filesystem::path(format.name).extension().native());
  const auto* container = std::ranges::find(kContainers, extension, &Container::extension);
  if (std::ranges::count(std::array{".mid", ".midi", ".sco", ".csd", ".osc", ".json", ".svg", ".rnl"},
                         extension) > 0) {
    fail_to_write(
        format.name,
        "that is not a kind of sound file; `runnel export` writes scores and `runnel plot` pictures");
  }
  constexpr std::array kNotWritten{".m4a", ".mp4", ".aac", ".wma", ".webm", ".wv", ".au", ".aifc", ".oga"};
  if (std::ranges::count(kNotWritten, extension) > 0)
    fail_to_write(format.name, "name a .wav, .aiff, .caf, .w64, .flac, .ogg, .opus or .mp3 file");
  if (container == kContainers.end()) return std::make_unique<WavWriter>(path, format);
  return std::make_unique<LibraryWriter>(path, format, *container);
}

void fail_to_write(const std::string& name, std::string_view cause) {
  throw Error(fmt::format("cannot write \"{}\": {}", name, cause));
}

}  // namespace runnel::audio
