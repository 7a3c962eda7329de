#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "server/engine/moment.hpp"
#include "server/engine/stage/command.hpp"
#include "server/engine/stage/track.hpp"

namespace runnel::engine {

/// One named place on the stage: the track that plays there and those that are fading out.
///
/// The present track gets whatever gain the fading ones have given up. So the gains always add up to
/// one, however fast the swaps come, and a sound swapped for itself keeps its level.
class Slot {
 public:
  Slot(SlotKey key, RetiredTracks& retired, double rate) : key_(key), retired_(&retired), rate_(rate) {}

  SlotKey key() const { return key_; }
  bool empty() const { return present_ == nullptr && fading_ == nullptr && ringing_ == nullptr && !cued_; }

  /// A track that is `afresh` takes nothing over from the one before.
  void start(Track& track, std::int64_t frame, std::int64_t fade_frames, bool afresh);
  void stop(std::int64_t frame, std::int64_t fade_frames);

  /// The play that waits for its cycle; a newer one, or none, takes its place.
  const std::optional<Play>& cued() const { return cued_; }
  void cue(const std::optional<Play>& play, std::int64_t frame);
  void start_cued(std::int64_t frame);

  void mute(bool muted, std::int64_t frame);
  bool muted() const { return level_.to == 0; }

  /// Adds up to kMaxBlock frames to `output`.
  void render(const Moment& moment, std::span<float* const> output, int frames);

  template <typename Visit>
  void for_each_track(Visit visit) {
    for (Track* track = fading_; track != nullptr; track = track->next) visit(*track);
    for (Track* track = ringing_; track != nullptr; track = track->next) visit(*track);
    if (present_ != nullptr) visit(*present_);
    if (present_ != nullptr && present_->twin != nullptr) visit(*present_->twin);
  }

  Track* present() const { return present_; }

 private:
  void fade_out(Ending ending, std::int64_t frame, std::int64_t fade_frames);
  void adopt_twin(Track& track, std::int64_t frame);
  void ring_out(std::int64_t frame, std::int64_t fade_frames);
  void retire_faded(std::int64_t frame);
  void play(Track& track, const Moment& moment, const float* gains, std::span<float* const> output,
            int frames) const;

  SlotKey key_;
  RetiredTracks* retired_;
  double rate_;
  Track* present_ = nullptr;
  Track* ringing_ = nullptr;  // newest first; their notes die away by themselves, outside the crossfade
  Track* fading_ = nullptr;   // newest first
  std::optional<Play> cued_;
  Ramp level_{1, 1, 0, 0};  // 0 when muted
};

}  // namespace runnel::engine
