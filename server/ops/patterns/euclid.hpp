#pragma once

#include "server/ops/patterns/lifting.hpp"

namespace runnel::ops::patterns {

/// Spreads `pulses` evenly over `steps`, turned left by `rotation`. A pulse holds a cycle of `on` and any
/// other step one of `off`; either may be null. Negative pulses change their places.
Pat euclidean(std::int64_t pulses, std::int64_t steps, std::int64_t rotation, const Pat& on, const Pat& off);

/// For pulses, steps, rotation and a subject.
Pat euclid_off(const Given& given);

/// The same for a subject of true and false, whose opposite fills the other steps.
Pat euclid_booleans(const Given& given);

}  // namespace runnel::ops::patterns
