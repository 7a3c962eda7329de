#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "protocol/tree.hpp"

namespace runnel::protocol {

struct TreeLimits {
  std::size_t nesting = 512;
  std::size_t nodes = 1'000'000;
};

/// Reads the text spelling from UTF-8. Several top-level forms become a kDo. Throws Error.
Tree read_text(std::string_view text, std::string source = {}, const TreeLimits& limits = {});

/// Reads a piece as it was saved: either spelling, any common encoding. Throws Error.
Tree read_piece(std::string_view bytes, std::string source = {}, const TreeLimits& limits = {});

}  // namespace runnel::protocol
