#include <mpg123.h>

#include "server/audio/decoders/decoder.hpp"

namespace runnel::audio {
namespace {

class Mp3Decoder final : public Decoder {
 public:
  bool open(const OpenFile& file) {
    mpg123_handle* handle = handle_.get();
    if (handle == nullptr) return false;
    mpg123_param(handle, MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_SKIP_ID3V2, 0);
    // A frame may draw on the bytes of several before it, which must be decoded too after a seek.
    mpg123_param(handle, MPG123_PREFRAMES, 32, 0);
    long rate = 0;
    int encoding = 0;
    if (mpg123_open_fd(handle, file.descriptor()) != MPG123_OK || mpg123_scan(handle) != MPG123_OK ||
        mpg123_getformat(handle, &rate, &shape_.channels, &encoding) != MPG123_OK) {
      return false;
    }
    // Keeps that format, should the file change its own in mid-stream.
    mpg123_format_none(handle);
    mpg123_format(handle, rate, shape_.channels, encoding);
    shape_.rate = static_cast<int>(rate);
    shape_.frames = mpg123_length(handle);
    return encoding == MPG123_ENC_FLOAT_32 && shape_.frames > 0;
  }

  void read(std::int64_t from, std::int64_t count, float* out) override {
    if (mpg123_tell(handle_.get()) != from && mpg123_seek(handle_.get(), from, SEEK_SET) != from) return;
    auto* next = reinterpret_cast<unsigned char*>(out);
    const unsigned char* end = next + count * shape_.channels * sizeof(float);
    for (int status = MPG123_NEW_FORMAT; status == MPG123_NEW_FORMAT && next < end;) {
      std::size_t done = 0;
      status = mpg123_read(handle_.get(), next, end - next, &done);
      next += done;
    }
  }

 private:
  std::unique_ptr<mpg123_handle, void (*)(mpg123_handle*)> handle_{mpg123_new(nullptr, nullptr),
                                                                   mpg123_delete};
};

}  // namespace

std::unique_ptr<Decoder> open_mp3(const OpenFile& file) {
  // The decoder would find frames in any noise, so only zeros may come before the first.
  const std::string head = file.read(file.start(), 16384);
  const std::size_t first = head.find_first_not_of('\0');
  if (first == std::string::npos || head[first] != '\xff' || (head[first + 1] & 0xe0) != 0xe0) return nullptr;
  if ((head[first + 1] & 0x06) == 0) return nullptr;  // no layer: AAC
  auto decoder = std::make_unique<Mp3Decoder>();
  return decoder->open(file) ? std::move(decoder) : nullptr;
}

}  // namespace runnel::audio
