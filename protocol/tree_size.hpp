#pragma once

#include <optional>

#include "protocol/read.hpp"
#include "protocol/skimmer.hpp"

namespace runnel::protocol {

// A tree takes about 160 bytes a node, so these count the nodes that a reader would make, and make none.
// Anything else that is wrong is left for the reader to find.

/// The limit that the expression starting with `first` is past, if any. `skimmer` goes on to its end.
std::optional<Error> measure_expression(Skimmer& skimmer, const Skimmer::Token& first,
                                        const TreeLimits& limits);

/// Throws Error if a whole piece is past a limit.
void check_piece_size(std::string_view text, Skimmer::Spelling spelling, const std::string& source,
                      const TreeLimits& limits);

}  // namespace runnel::protocol
