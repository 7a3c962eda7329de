#pragma once

#include <cstdint>

namespace runnel::engine {

/// The most frames that are ever pulled at once; longer device blocks are cut up.
inline constexpr int kMaxBlock = 1024;
inline constexpr int kMaxChannels = 64;

/// A straight stretch of the transport: the cycle position as a function of the engine's frame.
struct Tempo {
  std::int64_t anchor_frame = 0;
  double anchor_cycle = 0;
  double cycles_per_second = 0.5;
  std::uint32_t seeks = 0;  // counts jumps, after which nothing in between is played
};

/// What the engine knows about the stretch of time being rendered. Nothing in it changes before the
/// stretch ends, because the engine cuts its blocks at every command.
struct Moment {
  std::int64_t frame = 0;
  Tempo tempo;
  const float* const* input = nullptr;  // one pointer a channel, at `frame`
  int input_channels = 0;
};

}  // namespace runnel::engine
