#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "server/audio/decoders/decoder.hpp"

namespace runnel::audio {

/// Reads any part of a sound file at a chosen rate. One thread at a time, never the audio thread.
class SoundFile {
 public:
  /// Errors call the file `name`. A `rate` of 0 is the file's own. Throws Error.
  SoundFile(const std::filesystem::path& path, const std::string& name, int rate);

  /// The same for a file held in memory.
  static SoundFile from_bytes(std::string_view bytes, const std::string& name, int rate);

  /// The same for bare interleaved samples at `source_rate`.
  static SoundFile from_samples(std::span<const float> samples, int channels, int source_rate,
                                const std::string& name, int rate);

  std::int64_t frames() const { return frames_; }
  int channels() const { return channels_; }

  /// Interleaved frames, all finite. What a damaged file does not deliver is silent.
  std::vector<float> read(std::int64_t from, std::int64_t count);

 private:
  SoundFile(OpenFile file, const std::optional<PcmLayout>& layout, int rate);
  const std::vector<float>& decode(std::int64_t from, std::int64_t count);

  std::unique_ptr<OpenFile> file_;
  std::unique_ptr<Decoder> decoder_;
  int channels_ = 0;
  int source_rate_ = 0;
  int rate_ = 0;
  std::int64_t frames_ = 0;
  std::vector<float> window_;  // the frames decoded last, from window_start_
  std::int64_t window_start_ = 0;
};

}  // namespace runnel::audio
