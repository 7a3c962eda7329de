#pragma once

#include "protocol/read.hpp"
#include "protocol/skimmer.hpp"

namespace runnel::protocol {

// A tree takes about 160 bytes a node, so these count the nodes that a reader would make, and make none.
// Anything else that is wrong is left for the reader to find. They throw Error at a limit.

/// The expression that starts with `first`. `skimmer` goes on to its end, even if it is refused.
std::size_t measure_expression(Skimmer& skimmer, const Skimmer::Token& first, const TreeLimits& limits);

std::size_t check_piece_size(std::string_view text, Skimmer::Spelling spelling, const std::string& source,
                             const TreeLimits& limits);

/// A piece as `read_piece` takes it.
std::size_t measure_piece(std::string_view bytes, const std::string& source, const TreeLimits& limits);

}  // namespace runnel::protocol
