#pragma once

#include <cstdint>
#include <string>

#include "server/audio/sound_writer.hpp"

namespace runnel::audio {

/// All that comes before the samples. Its length does not depend on `data_bytes`.
std::string wav_header(const FileFormat& format, std::uint64_t data_bytes);

/// Writes plain WAV, which turns into RF64 on passing 4 GiB. libsndfile can do that only with the
/// extensible header, which simple readers, such as Python's `wave`, refuse.
class WavWriter final : public SoundWriter {
 public:
  WavWriter(const std::filesystem::path& path, FileFormat format);
  ~WavWriter() override;
  WavWriter(const WavWriter&) = delete;
  WavWriter& operator=(const WavWriter&) = delete;

  void write(std::span<const float> interleaved) override;
  void flush() override;
  void close() override;

 private:
  void put(std::string_view bytes, std::uint64_t offset);

  FileFormat format_;
  std::uint64_t header_bytes_;
  int descriptor_;
  std::uint64_t data_bytes_ = 0;
  std::string integers_;
};

}  // namespace runnel::audio
