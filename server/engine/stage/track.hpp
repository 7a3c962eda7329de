#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include "server/engine/performance.hpp"
#include "server/engine/stage/ramp.hpp"

namespace runnel::engine {

class Monitor;
struct Watch;
struct Relay;

enum class Ending : std::uint8_t {
  kFinished,   // by itself, or through a fault
  kReplaced,   // by another play in its slot
  kStopped,    // by stop or panic
  kCancelled,  // before its first sample
};

/// Where a track's share of the mix is added a second time.
struct Stem {
  std::span<float* const> channels;
  std::int64_t frame = 0;  // that they start at
};

/// A prepared performance on its way across the stage. The control thread makes and destroys it; from
/// its play command until its kRetired report, only the atomics may be touched there.
struct Track {
  enum class Phase : std::uint8_t { kWaiting, kPlaying, kLeaving };

  std::unique_ptr<Performance> performance;
  std::atomic<Phase> phase{Phase::kWaiting};
  std::atomic<int> voices{0};
  std::atomic<double> seconds{0};  // that it has taken to render so far
  std::atomic<bool> muted{false};

  // Null unless someone is looking. What they point at lives as long as the track, or until a watch is done.
  std::atomic<Watch*> watch{nullptr};
  std::atomic<Monitor*> monitor{nullptr};
  std::atomic<Relay*> relay{nullptr};  // set once, if someone wants a copy of its sound

  bool seed_chosen = false;  // by the sender, so that another seed makes it another piece

  Track* twin = nullptr;  // the same piece, sent again: this track plays on for both
  Track* next = nullptr;  // in a slot's list of fading tracks, or in the list of retired ones
  Ramp fade;              // while it is leaving
  std::int64_t first_frame = -1;
  std::int64_t end_frame = -1;  // one past its last sample
  Ending ending = Ending::kFinished;
  bool announced = false;
  const Stem* stem = nullptr;
};

/// Tracks that have left the stage and wait to be handed back, oldest first.
class RetiredTracks {
 public:
  void add(Track& track, std::int64_t frame) {
    if (track.end_frame < 0) track.end_frame = frame;
    if (track.first_frame < 0) track.ending = Ending::kCancelled;
    track.phase = Track::Phase::kLeaving;
    track.next = nullptr;
    (first_ == nullptr ? first_ : last_->next) = &track;
    last_ = &track;
    if (Track* twin = std::exchange(track.twin, nullptr)) {
      twin->ending = track.ending;
      add(*twin, track.end_frame);
    }
  }

  Track* first() const { return first_; }
  void drop_first() { first_ = first_->next; }

 private:
  Track* first_ = nullptr;
  Track* last_ = nullptr;
};

}  // namespace runnel::engine
