#pragma once

#include "server/engine/cursor.hpp"

namespace runnel::engine {

/// The input, rising from silence over `frames`.
Source fading_in(Source input, std::int64_t frames);

/// The input, falling to silence over `frames`, and ending there.
Source fading_out(Source input, std::int64_t frames);

/// The share of their voices that mixes give up in the block that this thread is rendering.
inline thread_local constinit double shedding = 0;

}  // namespace runnel::engine
