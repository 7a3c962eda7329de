#include "server/ops/buffers/reel.hpp"

#include "server/dsp/sinc.hpp"
#include "server/engine/host.hpp"

namespace runnel::ops {

Reel::Reel(const Value& sound, const Context& context, const Part& part) : part_(part) {
  if (const Value* name = sound.is(Kind::kString) ? &sound : name_of_whole_sample(sound)) {
    name_ = *name;
    find();
    return;
  }
  sound_ = sound_of_frozen(sound);
  if (sound_ == nullptr) {
    clip_ = clip_of(sound, context);
    sound_ = clip_.get();
  }
  measure();
}

bool Reel::find() {
  const Host::Found found = runtime().host.sound(name_.text(), runtime().may_wait);
  if (found.sound == nullptr && !found.pending) fail(found.problem);
  sound_ = found.sound;
  if (sound_ != nullptr) measure();
  return sound_ != nullptr;
}

void Reel::measure() {
  const auto frame = [&](double seconds) {
    return std::min(frame_at(seconds * runtime().settings.rate), sound_->frames());
  };
  begin_ = frame(part_.begin);
  frames_ = std::max<std::int64_t>(frame(part_.end) - begin_, 0);
  fade_ = part_.loops ? std::min(frame(part_.crossfade), frames_ / 2) : 0;
  frames_ = std::min(frames_, sound_->frames() - begin_ - fade_);
  unfaded_ = frames_;
}

/// Silent outside the sound.
void Reel::read_stored(int channel, std::int64_t from, int count, float* out) const {
  from += begin_;
  const auto before = static_cast<int>(std::clamp<std::int64_t>(-from, 0, count));
  const auto inside =
      static_cast<int>(std::clamp<std::int64_t>(sound_->frames() - from - before, 0, count - before));
  std::fill_n(out, before, 0.0F);
  std::fill(out + before + inside, out + count, 0.0F);
  if (inside > 0 && !sound_->read(channel, from + before, inside, out + before, runtime().may_wait))
    warn("the disk was too slow for ", name_);
}

/// Blends the start of a pass with what follows the end of the one before.
void Reel::fade_in(int channel, std::int64_t from, int count, float* out) const {
  std::array<float, kMaxBlock> beyond;
  read_stored(channel, frames_ + from, count, beyond.data());
  for (int i = 0; i < count; ++i)
    out[i] = std::lerp(beyond[i], out[i], static_cast<float>(from + i) / static_cast<float>(fade_));
}

void Reel::read(int channel, std::int64_t from, int count, float* out) const {
  if (!part_.loops || frames_ == 0) return read_stored(channel, from, count, out);
  while (count > 0) {
    const std::int64_t within = (from % frames_ + frames_) % frames_;
    const auto length = static_cast<int>(std::min<std::int64_t>(count, frames_ - within));
    read_stored(channel, within, length, out);
    if (within < fade_ && (from < 0 || from >= unfaded_))
      fade_in(channel, within, static_cast<int>(std::min<std::int64_t>(length, fade_ - within)), out);
    from += length;
    out += length;
    count -= length;
  }
}

const float* Reel::window(int channel, std::int64_t from, int count, float* scratch) const {
  const std::int64_t within = part_.loops && from >= frames_ ? from % frames_ : from;
  const float* whole = sound_->resident(channel);
  if (whole != nullptr && within >= fade_ && within + count <= frames_) return whole + begin_ + within;
  read(channel, from, count, scratch);
  return scratch;
}

void Reel::read_between(double position, double speed, bool linear, Block& out, int index) const {
  std::array<float, std::size_t{2} * dsp::Sinc::kLongestReach> scratch;
  const double whole = std::floor(position);
  const double fraction = position - whole;
  const dsp::Sinc& sinc = dsp::Sinc::for_speed(linear ? 1 : std::abs(speed));
  const int reach = linear ? 1 : sinc.reach();
  for (int c = 0; c < out.channels(); ++c) {
    const float* round = window(c, static_cast<std::int64_t>(whole) + 1 - reach, 2 * reach, scratch.data());
    out.singles(c)[index] =
        linear ? round[0] + (round[1] - round[0]) * static_cast<float>(fraction) : sinc.at(round, fraction);
  }
}

}  // namespace runnel::ops
