#pragma once

#include "server/engine/cursor.hpp"

namespace runnel::engine {

/// The input, rising from silence over `frames`.
Source fading_in(Source input, std::int64_t frames);

/// The input, falling to silence over `frames`, and ending there.
Source fading_out(Source input, std::int64_t frames);

}  // namespace runnel::engine
