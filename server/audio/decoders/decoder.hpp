#pragma once

#include <cstdint>
#include <memory>

#include "server/audio/decoders/open_file.hpp"

namespace runnel::audio {

/// The samples of one file, at its own rate. The file must outlive it.
class Decoder {
 public:
  struct Shape {
    std::int64_t frames = 0;  // those that are really there, whatever the header says
    int channels = 0;
    int rate = 0;
  };

  virtual ~Decoder() = default;
  const Shape& shape() const { return shape_; }

  /// Interleaved frames inside the sound. What cannot be read is left as it was.
  virtual void read(std::int64_t from, std::int64_t count, float* out) = 0;

 protected:
  Shape shape_;
};

/// Uncompressed little-endian samples.
struct PcmLayout {
  std::uint64_t offset = 0;
  std::uint64_t bytes = 0;
  int channels = 0;
  int rate = 0;
  int sample_bytes = 0;  // 1 to 8; 4 or 8 for floats
  bool floats = false;
};

std::unique_ptr<Decoder> open_pcm(const OpenFile& file, const PcmLayout& layout);

// These give null for a file of another kind, and throw Error for a broken one of their own.

/// Uncompressed WAV, of which libsndfile refuses or cuts short many that recorders and editors leave.
std::unique_ptr<Decoder> open_wav(const OpenFile& file);

/// libsndfile only guesses the length of an MP3 that has no index, and stops there.
std::unique_ptr<Decoder> open_mp3(const OpenFile& file);

std::unique_ptr<Decoder> open_with_libsndfile(const OpenFile& file);

}  // namespace runnel::audio
