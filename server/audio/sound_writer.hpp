#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace runnel::audio {

enum class SampleFormat : std::uint8_t { kFloat32, kInt24, kInt16 };

/// From "f32", "s24" or "s16". Throws Error.
SampleFormat parse_sample_format(std::string_view name);

struct FileFormat {
  std::string name;  // what errors call the file; its extension chooses the kind, and the default is WAV
  int rate = 48000;
  int channels = 1;
  SampleFormat samples = SampleFormat::kFloat32;
};

/// Every method throws Error, naming the file and the cause.
class SoundWriter {
 public:
  virtual ~SoundWriter() = default;

  /// Whole frames. Integer formats clip at full scale.
  virtual void write(std::span<const float> interleaved) = 0;

  /// Leaves a file that opens with all that was written, should the process die now.
  virtual void flush() = 0;

  virtual void close() = 0;
};

std::unique_ptr<SoundWriter> create_sound_file(const std::filesystem::path& path, const FileFormat& format);

[[noreturn]] void fail_to_write(const std::string& name, std::string_view cause);

}  // namespace runnel::audio
