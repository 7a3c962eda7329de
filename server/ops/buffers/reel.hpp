#pragma once

#include "server/ops/buffers/clip.hpp"

namespace runnel::ops {

/// Stored sound that can be read anywhere: a file, an upload, something frozen, or a gathered stream.
/// Frames count from the beginning of a part of it, which may repeat for ever in both directions.
class Reel {
 public:
  struct Part {
    double begin = 0;  // in seconds, as are the next two
    double end = kNever;
    double crossfade = 0;
    bool loops = false;
  };

  /// From a sound's name, a list or a finite stream.
  Reel(const Value& sound, const Context& context, const Part& part);
  explicit Reel(const Sound& sound) : sound_(&sound) { measure(); }

  /// False while a name that was computed on the audio thread is being loaded. Ask before all that follows.
  bool ready() { return sound_ != nullptr || find(); }

  std::int64_t frames() const { return frames_; }
  int channels() const { return sound_->channels(); }
  bool loops() const { return part_.loops; }

  /// The first pass forwards is not faded into, but a loop that starts backwards has no such pass.
  void start_backwards() { unfaded_ = 0; }

  void read(int channel, std::int64_t from, int count, float* out) const;

  /// Writes element `index` of singles that are as wide as the sound, band-limited for `speed`.
  void read_between(double position, double speed, bool linear, Block& out, int index) const;

 private:
  bool find();
  void measure();
  const float* window(int channel, std::int64_t from, int count, float* scratch) const;
  void read_stored(int channel, std::int64_t from, int count, float* out) const;
  void fade_in(int channel, std::int64_t from, int count, float* out) const;

  Value name_;
  Ref<const Clip> clip_;
  const Sound* sound_ = nullptr;
  Part part_;
  std::int64_t begin_ = 0;
  std::int64_t frames_ = 0;
  std::int64_t fade_ = 0;
  std::int64_t unfaded_ = 0;
};

/// The name, if the value is a `sample` with no options.
const Value* name_of_whole_sample(const Value& value);

/// The sound, if `freeze` made the value.
const Sound* sound_of_frozen(const Value& value);

}  // namespace runnel::ops
