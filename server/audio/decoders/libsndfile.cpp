#include <fcntl.h>
#include <sndfile.h>

#include <algorithm>
#include <vector>

#include "server/audio/decoders/decoder.hpp"
#include "server/audio/libsndfile_lock.hpp"

namespace runnel::audio {
namespace {

constexpr std::int64_t kMostFrames = std::int64_t{1} << 40U;  // more means that the header does not know

class LibraryDecoder final : public Decoder {
 public:
  explicit LibraryDecoder(const OpenFile& file) : file_(file) {}

  bool open() {
    if (!reopen()) return false;
    shape_ = {info_.frames, info_.channels, info_.samplerate};
    std::vector<float> scratch(kStep * shape_.channels);
    if (shape_.frames == 0 || (shape_.frames < kMostFrames && decode(shape_.frames - 1, 1, scratch.data()))) {
      return reopen();
    }
    // The file ends before its header says. A decoder that has met the break is of no more use.
    shape_.frames = 0;
    if (!reopen()) return false;
    while (const std::int64_t got = sf_readf_float(sound_.get(), scratch.data(), kStep)) shape_.frames += got;
    return reopen();
  }

  void read(std::int64_t from, std::int64_t count, float* out) override { decode(from, count, out); }

 private:
  static constexpr std::int64_t kStep = 1024;

  bool reopen() {
    const auto lock = lock_for_opening();
    info_ = {};
    position_ = 0;
    // It gets a descriptor of its own, which it closes whether or not it succeeds.
    sound_.reset(sf_open_fd(fcntl(file_.descriptor(), F_DUPFD_CLOEXEC, 0), SFM_READ, &info_, SF_TRUE));
    if (!sound_ && sf_error(nullptr) != SF_ERR_UNRECOGNISED_FORMAT) file_.refuse(sf_strerror(nullptr));
    return sound_ != nullptr;
  }

  /// Some encodings, such as GSM and G.721, can only be read from their start.
  bool seek(std::int64_t frame) {
    if (info_.seekable != SF_FALSE) return sf_seek(sound_.get(), frame, SEEK_SET) == frame;
    if ((position_ < 0 || position_ > frame) && !reopen()) return false;
    std::vector<float> passed(kStep * info_.channels);
    for (std::int64_t got = 1; got > 0 && position_ < frame; position_ += got)
      got = sf_readf_float(sound_.get(), passed.data(), std::min(kStep, frame - position_));
    return position_ == frame;
  }

  bool decode(std::int64_t from, std::int64_t count, float* out) {
    const bool there = from == position_ || seek(from);
    position_ = there ? from + sf_readf_float(sound_.get(), out, count) : -1;
    return position_ == from + count;
  }

  const OpenFile& file_;
  SF_INFO info_{};
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> sound_{nullptr, sf_close};
  std::int64_t position_ = 0;
};

}  // namespace

std::unique_ptr<Decoder> open_with_libsndfile(const OpenFile& file) {
  auto decoder = std::make_unique<LibraryDecoder>(file);
  return decoder->open() ? std::move(decoder) : nullptr;
}

}  // namespace runnel::audio
