#include <bit>
#include <cstring>

#include "server/audio/decoders/decoder.hpp"

namespace runnel::audio {
namespace {

class PcmDecoder final : public Decoder {
 public:
  PcmDecoder(const OpenFile& file, const PcmLayout& layout)
      : file_(file), layout_(layout), frame_bytes_(layout.channels * layout.sample_bytes) {
    shape_ = {static_cast<std::int64_t>(layout.bytes / frame_bytes_), layout.channels, layout.rate};
  }

  void read(std::int64_t from, std::int64_t count, float* out) override {
    std::string bytes = file_.read(layout_.offset + from * frame_bytes_, count * frame_bytes_);
    const std::size_t samples = bytes.size() / layout_.sample_bytes;
    bytes.append(sizeof(std::uint64_t), '\0');  // so that the last sample can be loaded as a word too
    for (std::size_t i = 0; i < samples; ++i) {
      std::uint64_t word = 0;
      std::memcpy(&word, &bytes[i * layout_.sample_bytes], sizeof word);
      out[i] = to_float(word);
    }
  }

 private:
  /// The sample is in the low bytes of `word`.
  float to_float(std::uint64_t word) const {
    const int width = layout_.sample_bytes;
    if (layout_.floats && width == 4) return std::bit_cast<float>(static_cast<std::uint32_t>(word));
    if (layout_.floats) return static_cast<float>(std::bit_cast<double>(word));
    if (width == 1) word ^= 0x80U;  // bytes are unsigned
    return static_cast<float>(static_cast<std::int64_t>(word << (64U - 8U * width))) * 0x1p-63F;
  }

  const OpenFile& file_;
  PcmLayout layout_;
  std::size_t frame_bytes_;
};

}  // namespace

std::unique_ptr<Decoder> open_pcm(const OpenFile& file, const PcmLayout& layout) {
  return std::make_unique<PcmDecoder>(file, layout);
}

}  // namespace runnel::audio
