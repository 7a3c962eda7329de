#pragma once

#include "protocol/tree.hpp"
#include "server/engine/operation.hpp"

namespace runnel::language {

/// Throws Error for what is wrong with a call of a built-in operation as it is written: the number of
/// arguments, the kind of a literal, or the name of an option. The rest is checked when it is evaluated.
void check_call(const protocol::Tree& tree, protocol::NodeId call, const engine::Operation& operation);

}  // namespace runnel::language
