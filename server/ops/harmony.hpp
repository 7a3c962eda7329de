#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace runnel::ops {

/// Semitones above a root, rising.
using Steps = std::span<const std::int8_t>;

// Names are matched whatever their case, hyphens and underscores, except that a chord's M is not its m.
// Each is empty for a name it does not know.
Steps scale_steps(std::string_view name);
Steps chord_steps(std::string_view name);

/// Semitones above the root for a degree counted from 0; it goes on into other octaves, downwards too.
double step_at(Steps steps, std::int64_t degree);

}  // namespace runnel::ops
