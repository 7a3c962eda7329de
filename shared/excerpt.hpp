#pragma once

#include <string>
#include <string_view>

#include "shared/error.hpp"

namespace runnel {

/// The byte at which a line and column of UTF-8 text are; the inverse of `place_in`.
std::size_t offset_of(std::string_view text, int line, int column);

/// To follow a fault's message: a newline, the line of `text` at `place`, and under it a caret.
/// Only part of a long line is shown. Empty for a place without a line.
std::string excerpt(std::string_view text, const Place& place);

}  // namespace runnel
