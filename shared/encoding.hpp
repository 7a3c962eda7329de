#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "shared/error.hpp"

namespace runnel {

/// Text as it was saved, in UTF-8 without a byte-order mark. UTF-16 and UTF-32 are known by their mark or
/// their zeros; what is not valid UTF-8 is taken as Windows-1252. Throws Error for what is not text.
std::string decode_text(std::string_view bytes, const std::string& source);

/// The first character of UTF-8 text, and its length; a length of 0 for an invalid one or none.
struct Character {
  char32_t code = 0;
  std::size_t size = 0;
};
Character first_character(std::string_view text);

void append_character(std::string& text, char32_t code);

/// The line and column of a byte. A line ends with LF, CRLF or CR.
Place place_in(std::string_view text, std::size_t offset, const std::string& source);

}  // namespace runnel
