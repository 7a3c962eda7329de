#include "server/engine/stage/slot.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "server/engine/runtime.hpp"
#include "server/engine/stage/monitor.hpp"
#include "server/engine/stage/relay.hpp"
#include "server/engine/stage/watch.hpp"

namespace runnel::engine {
namespace {

// Long fades and quick swaps would pile up work without end, so the oldest tracks are hurried off.
constexpr int kMostFading = 8;
constexpr std::int64_t kHurriedFrames = 256;

constexpr double kMuteSeconds = 0.01;
constexpr double kLongestSwapSeconds = 0.1;
constexpr double kLongestRingSeconds = 20;

/// Sees that the tracks of a list are gone within `frames`.
void hurry(Track* newest, std::int64_t frame, std::int64_t frames) {
  int count = 0;
  for (Track* track = newest; track != nullptr; track = track->next) {
    const std::int64_t allowed = ++count < kMostFading ? frames : std::min(frames, kHurriedFrames);
    if (track->fade.end > frame + allowed) track->fade.head_for(0, frame, allowed);
  }
}

/// Mono goes to every output, and channels beyond the last output wrap round. Null `gains` are all 1.
void mix(const Rendered& block, const float* gains, std::span<float* const> output) {
  const std::size_t routes = block.channels == 1 ? output.size() : block.channels;
  for (std::size_t route = 0; route < routes; ++route) {
    const float* from = block.samples + (block.channels == 1 ? 0 : route * block.stride);
    float* to = output[route % output.size()];
    if (gains == nullptr) {
      for (int i = 0; i < block.frames; ++i) to[i] += from[i];
    } else {
      for (int i = 0; i < block.frames; ++i) to[i] += from[i] * gains[i];
    }
  }
}

void deliver(const Track& track, std::int64_t frame, const Rendered& block, const float* gains,
             std::span<float* const> output) {
  mix(block, gains, output);
  if (track.stem == nullptr) return;
  std::array<float*, kMaxChannels> stem{};
  for (std::size_t c = 0; c < output.size(); ++c)
    stem[c] = track.stem->channels[c] + (frame - track.stem->frame);
  mix(block, gains, {stem.data(), output.size()});
}

Rendered render_watched(Track& track, const Moment& moment, int frames) {
  Watch* watch = track.watch.load(std::memory_order_acquire);
  if (watch == nullptr) return track.performance->render(moment, frames);
  track.performance->watch(&watch->probe);
  const Rendered block = track.performance->render(moment, frames);
  track.performance->watch(nullptr);
  watch->frames_seen += frames;
  if (watch->frames_seen >= watch->frames_wanted) {
    track.watch = nullptr;
    watch->done = true;
  }
  return block;
}

Rendered render_monitored(Track& track, const Moment& moment, int frames) {
  Monitor* monitor = track.monitor.load(std::memory_order_acquire);
  if (monitor == nullptr) return render_watched(track, moment, frames);
  const Monitor::Attending attending(monitor);
  const Rendered block = render_watched(track, moment, frames);
  monitor->measure(block);
  return block;
}

/// What finds no room is left out, and is heard there as silence.
void copy_to(Relay& relay, const Rendered& block, const float* gains, std::int64_t frame) {
  if (relay.stretches.room() == 0 || std::cmp_less(relay.samples.room(), block.frames * block.channels))
    return;
  std::array<float, kMaxBlock> faded;
  bool pushed = block.frames > 0;
  for (int c = 0; c < block.channels && pushed; ++c) {
    for (int i = 0; i < block.frames; ++i)
      faded[i] = block.samples[c * block.stride + i] * (gains == nullptr ? 1 : gains[i]);
    pushed = relay.samples.push_all(std::span(faded).first(block.frames));
  }
  if (pushed) std::ignore = relay.stretches.push({frame, block.frames, block.channels});
}

}  // namespace

void Slot::play(Track& track, const Moment& moment, const float* gains, std::span<float* const> output,
                int frames) const {
  if (track.end_frame >= 0) return;
  if (track.first_frame < 0) track.first_frame = moment.frame;
  const double began = seconds_now();
  const Rendered block = render_monitored(track, moment, frames);
  track.seconds.store(track.seconds + (seconds_now() - began), std::memory_order_relaxed);
  if (block.frames < frames) track.end_frame = moment.frame + block.frames;
  if (Relay* relay = track.relay) copy_to(*relay, block, gains, moment.frame);
  if (!muted() && level_.end <= moment.frame) return deliver(track, moment.frame, block, gains, output);
  std::array<float, kMaxBlock> lowered;
  for (int i = 0; i < block.frames; ++i)
    lowered[i] = level_.at(moment.frame + i) * (gains == nullptr ? 1 : gains[i]);
  deliver(track, moment.frame, block, lowered.data(), output);
}

void Slot::mute(bool muted, std::int64_t frame) {
  level_.head_for(muted ? 0 : 1, frame, static_cast<std::int64_t>(kMuteSeconds * rate_));
}

void Slot::start(Track& track, std::int64_t frame, std::int64_t fade_frames, bool afresh) {
  Performance& performance = *track.performance;
  if (present_ != nullptr && present_->first_frame >= 0 && !afresh) {
    Performance& old = *present_->performance;
    if (performance.same_as(old, track.seed_chosen)) return adopt_twin(track, frame);
    performance.take_state(old);
    // Someone who asks for a long fade wants to hear one.
    if (old.performs() && performance.performs() && fading_ == nullptr &&
        static_cast<double>(fade_frames) <= kLongestSwapSeconds * rate_) {
      ring_out(frame, fade_frames);
      performance.cross_in(fade_frames);
    }
  }
  fade_out(Ending::kReplaced, frame, fade_frames);
  present_ = &track;
  track.phase = Track::Phase::kPlaying;
}

void Slot::adopt_twin(Track& track, std::int64_t frame) {
  if (Track* earlier = std::exchange(present_->twin, &track)) {
    earlier->ending = Ending::kReplaced;
    retired_->add(*earlier, frame);
  }
  track.first_frame = frame;
  track.phase = Track::Phase::kLeaving;
}

void Slot::ring_out(std::int64_t frame, std::int64_t fade_frames) {
  Track& track = *std::exchange(present_, nullptr);
  track.performance->release(fade_frames);
  const std::int64_t last = frame + static_cast<std::int64_t>(kLongestRingSeconds * rate_);
  track.fade = {1, 0, last - static_cast<std::int64_t>(rate_), last};
  track.ending = Ending::kReplaced;
  track.phase = Track::Phase::kLeaving;
  track.next = std::exchange(ringing_, &track);
  hurry(ringing_, frame, last - frame);
}

void Slot::stop(std::int64_t frame, std::int64_t fade_frames) {
  hurry(ringing_, frame, fade_frames);
  fade_out(Ending::kStopped, frame, fade_frames);
}

void Slot::cue(const std::optional<Play>& play, std::int64_t frame) {
  if (cued_) retired_->add(*cued_->track, frame);
  cued_ = play;
}

void Slot::start_cued(std::int64_t frame) {
  start(*cued_->track, frame, cued_->fade_frames, false);
  cued_.reset();
}

void Slot::fade_out(Ending ending, std::int64_t frame, std::int64_t fade_frames) {
  double remaining_gain = 1;
  for (const Track* track = fading_; track != nullptr; track = track->next)
    remaining_gain -= track->fade.at(frame);
  hurry(fading_, frame, fade_frames);
  if (Track* track = std::exchange(present_, nullptr)) {
    const bool heard = track->first_frame >= 0;
    track->fade = {remaining_gain, 0, frame, heard ? frame + fade_frames : frame};
    track->ending = ending;
    track->phase = Track::Phase::kLeaving;
    track->next = std::exchange(fading_, track);
  }
  retire_faded(frame);
}

void Slot::retire_faded(std::int64_t frame) {
  for (Track** list : {&fading_, &ringing_}) {
    for (Track** link = list; *link != nullptr;) {
      Track& track = **link;
      if (track.fade.end > frame && (list == &fading_ || track.end_frame < 0)) {
        link = &track.next;
      } else {
        *link = track.next;
        retired_->add(track, track.fade.end);
      }
    }
  }
}

void Slot::render(const Moment& moment, std::span<float* const> output, int frames) {
  std::array<float, kMaxBlock> remaining;
  std::array<float, kMaxBlock> gains;
  if (fading_ != nullptr) std::fill_n(remaining.begin(), frames, 1.0F);

  // A track that ends in mid-fade keeps its share, or the present one would jump.
  for (Track* newest : {fading_, ringing_}) {
    for (Track* track = newest; track != nullptr; track = track->next) {
      const int audible = static_cast<int>(std::min<std::int64_t>(frames, track->fade.end - moment.frame));
      for (int i = 0; i < audible; ++i) gains[i] = track->fade.at(moment.frame + i);
      for (int i = 0; i < audible && newest == fading_; ++i) remaining[i] -= gains[i];
      play(*track, moment, gains.data(), output, audible);
    }
  }
  if (present_ != nullptr) {
    play(*present_, moment, fading_ == nullptr ? nullptr : remaining.data(), output, frames);
    if (present_->end_frame >= 0) retired_->add(*std::exchange(present_, nullptr), moment.frame);
  }
  retire_faded(moment.frame + frames);
}

}  // namespace runnel::engine
