#pragma once

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <numbers>
#include <string>
#include <vector>

#include "server/audio/sound_writer.hpp"

namespace runnel::audio {

/// Channel c of the test sound: a tone of 440 (c + 1) Hz.
inline double tone(int channel, double seconds) {
  return 0.5 * std::sin(2 * std::numbers::pi * 440 * (channel + 1) * seconds);
}

/// A folder that is removed with all it holds.
class Scratch {
 public:
  Scratch() : folder_(std::filesystem::temp_directory_path() / "runnel-XXXXXX") {
    folder_ = mkdtemp(folder_.data());
  }
  ~Scratch() { std::filesystem::remove_all(folder_); }

  std::string operator/(const std::string& name) const { return folder_ + "/" + name; }

  std::string write_tone(FileFormat format, int frames) const {
    format.name = *this / format.name;
    std::vector<float> samples;
    for (int i = 0; i < frames; ++i) {
      for (int c = 0; c < format.channels; ++c)
        samples.push_back(tone(c, static_cast<double>(i) / format.rate));
    }
    const auto writer = create_sound_file(format.name, format);
    writer->write(samples);
    writer->close();
    return format.name;
  }

 private:
  std::string folder_;
};

}  // namespace runnel::audio
