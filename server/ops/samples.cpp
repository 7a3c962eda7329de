#include "server/engine/host.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

class Sample final : public Cloning<Sample, Cursor> {
 public:
  explicit Sample(Opening& opening) : name_(opening[0]) { find(); }

  int pull(Block& out, int count) override {
    out.write_constant(0);
    if (!find()) return count;
    count = static_cast<int>(std::min<std::int64_t>(count, sound_->frames() - position_));
    out.write_singles(sound_->channels());
    for (int c = 0; c < sound_->channels() && count > 0; ++c) {
      if (!sound_->read(c, position_, count, out.singles(c), runtime().may_wait))
        warn("the disk was too slow for \"", name_.text(), "\"");
    }
    position_ += count;
    return count;
  }

  std::int64_t skip(std::int64_t count) override {
    if (!find()) return count;
    count = std::min(count, sound_->frames() - position_);
    position_ += count;
    return count;
  }

 private:
  /// A name that was computed on the audio thread is silent until a worker has loaded it.
  bool find() {
    if (sound_ != nullptr) return true;
    const Host::Found found = runtime().host.sound(name_.text(), runtime().may_wait);
    if (found.sound == nullptr && !found.pending) fail(found.problem);
    return (sound_ = found.sound) != nullptr;
  }

  Value name_;
  const Sound* sound_ = nullptr;
  std::int64_t position_ = 0;
};

const Operation kSample("Samples", {.signature = "sample name:string -> stream",
                                    .ends = "with the sound",
                                    .help = "A sound file or an uploaded buffer, at the engine's rate.",
                                    .example = "(sample \"clip.wav\")",
                                    .run = stream_of<Sample, Holds::kSound>,
                                    .traits = kWide,
                                    .flags = kLoads});

}  // namespace
}  // namespace runnel::ops
