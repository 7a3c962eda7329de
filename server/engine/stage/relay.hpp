#pragma once

#include <cstdint>

#include "server/engine/stage/queue.hpp"

namespace runnel::engine {

/// Carries a copy of what a slot's tracks play, from the audio thread to the control thread.
struct Relay {
  struct Stretch {
    std::int64_t frame;
    int frames;
    int channels;
  };

  Queue<Stretch> stretches{8192};  // each is pushed after its samples
  Queue<float> samples{std::size_t{1} << 19U};
};

}  // namespace runnel::engine
