#pragma once

#include <cstddef>

#include "protocol/read.hpp"
#include "server/audio/load_sound.hpp"
#include "server/engine/performance.hpp"

namespace runnel::control {

inline constexpr std::size_t kMebibyte = std::size_t{1} << 20U;

/// What bounds a piece, live or offline. Each has a flag.
struct PieceLimits {
  protocol::TreeLimits tree;
  std::size_t source_bytes = 16 * kMebibyte;  // a message, or a piece's file
  std::size_t pool_bytes = 256 * kMebibyte;
  std::size_t heap_bytes = engine::Settings{}.max_bytes;
  int voices = engine::Settings{}.max_voices;
  double patience_seconds = engine::Settings{}.patience_seconds;
  std::size_t resident_bytes = audio::kDefaultResidentBytes;  // a longer sound streams from disk
  std::size_t cache_bytes = 256 * kMebibyte;                  // sounds kept in case they are wanted again
  std::size_t fetched_bytes = 128 * kMebibyte;                // a sound from a URL
  std::size_t frozen_bytes = 256 * kMebibyte;                 // all that one piece freezes
};

}  // namespace runnel::control
