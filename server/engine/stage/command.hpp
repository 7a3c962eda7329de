#pragma once

#include <cstdint>
#include <optional>
#include <variant>

#include "server/engine/controls.hpp"
#include "server/engine/notice.hpp"

namespace runnel::engine {

struct Track;

/// A slot's name, hashed: the audio thread has no use for the text.
using SlotKey = std::uint64_t;

struct Play {
  SlotKey slot = 0;
  Track* track = nullptr;
  std::int64_t fade_frames = 0;
  double quantum = 0;  // above 0: wait for the next multiple of so many cycles
};

struct Stop {
  std::optional<SlotKey> slot;  // all, when there is none
  std::int64_t fade_frames = 0;
};

struct SetControl {
  Controls::Cell* cell = nullptr;
  double value = 0;
};

/// Under overload: the slot fades out this share of its voices.
struct Shed {
  SlotKey slot = 0;
  double share = 0;
};

struct SetVolume {
  double gain = 1;
};

struct SetTempo {
  std::optional<double> cycles_per_second;
  std::optional<double> seek;  // the cycle to jump to
  double nudge = 0;            // cycles to gain or lose
};

/// Lasts through swaps, until the slot falls empty.
struct Mute {
  SlotKey slot = 0;
  bool muted = true;
};

/// Moves the sequence at `site` on to its next part.
struct Advance {
  SlotKey slot = 0;
  Site site = 0;
};

/// Silences every slot and forgets everything scheduled.
struct Panic {};

struct Command {
  std::variant<Panic, Play, Stop, SetControl, SetVolume, SetTempo, Mute, Advance, Shed> action;
  std::optional<std::int64_t> at{};  // the frame; the start of the next block when there is none
};

struct Report {
  enum class Kind : std::uint8_t {
    kAccepted,  // frame is where the command lands. One for each command, in order
    kStarted,   // track, frame
    kNotice,    // track, notice
    kRetired,   // track, frame: the last report about it, after which the control thread owns it
    kOverload,  // frame, load
  };

  Kind kind = Kind::kAccepted;
  std::int64_t frame = 0;
  std::int64_t taken = 0;  // for kAccepted: the first frame of the block that took the command
  Track* track = nullptr;
  double load = 0;
  Notice notice{};
};

}  // namespace runnel::engine
