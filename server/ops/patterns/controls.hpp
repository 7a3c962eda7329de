#pragma once

#include "server/ops/patterns/lifting.hpp"

namespace runnel::ops::patterns {

/// As `to_pattern`, but in a record each field may be a pattern; the first of those gives the rhythm.
Pat to_controls(const Value& value);

}  // namespace runnel::ops::patterns
