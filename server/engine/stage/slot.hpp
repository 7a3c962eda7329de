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
  Slot(SlotKey key, RetiredTracks& retired) : key_(key), retired_(&retired) {}

  SlotKey key() const { return key_; }
  bool empty() const { return present_ == nullptr && fading_ == nullptr && !cued_; }

  void start(Track& track, std::int64_t frame, std::int64_t fade_frames);
  void stop(std::int64_t frame, std::int64_t fade_frames);

  /// The play that waits for its cycle; a newer one, or none, takes its place.
  const std::optional<Play>& cued() const { return cued_; }
  void cue(const std::optional<Play>& play, std::int64_t frame);
  void start_cued(std::int64_t frame);

  /// Adds up to kMaxBlock frames to `output`.
  void render(const Moment& moment, std::span<float* const> output, int frames);

  template <typename Visit>
  void for_each_track(Visit visit) {
    for (Track* track = fading_; track != nullptr; track = track->next) visit(*track);
    if (present_ != nullptr) visit(*present_);
  }

 private:
  void fade_out(Ending ending, std::int64_t frame, std::int64_t fade_frames);
  void retire_faded(std::int64_t frame);

  SlotKey key_;
  RetiredTracks* retired_;
  Track* present_ = nullptr;
  Track* fading_ = nullptr;  // newest first
  std::optional<Play> cued_;
};

}  // namespace runnel::engine
