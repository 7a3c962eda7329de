#pragma once

#include <cstddef>

#include "server/engine/value.hpp"

namespace runnel::engine {

/// Writes a value as JSON, playing the first `take` elements of each stream in it. A fraction is a string
/// such as "1/4". A number that is not finite is a fault.
void write_json(Writer& out, const Value& value, std::size_t take);

}  // namespace runnel::engine
