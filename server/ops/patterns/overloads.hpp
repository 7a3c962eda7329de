#pragma once

// The cases for patterns of operations that serve other values too.

#include "server/engine/operation.hpp"

namespace runnel::ops::patterns {

engine::Value merge_patterns(const engine::Call& call);
engine::Value shuffle_pattern(const engine::Call& call);
engine::Value slice_pattern(const engine::Call& call);

}  // namespace runnel::ops::patterns
