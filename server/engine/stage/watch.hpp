#pragma once

#include <atomic>
#include <cstdint>

#include "server/engine/probe.hpp"

namespace runnel::engine {

/// A short look at one track. The audio thread owns it from when the track is given it until it is `done`.
struct Watch {
  Probe probe;
  std::int64_t frames_wanted = 0;
  std::int64_t frames_seen = 0;
  std::atomic<bool> done{false};
};

}  // namespace runnel::engine
