#pragma once

#include <string>
#include <string_view>

namespace runnel::fuzz {

/// The piece with one part changed, so that it still reads; most changes of bytes get no further than the
/// reader. Empty if it did not read before.
std::string mutate_piece(std::string_view piece, unsigned seed);

}  // namespace runnel::fuzz
