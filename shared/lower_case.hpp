#pragma once

#include <cctype>
#include <string>
#include <string_view>

namespace runnel {

/// Only ASCII letters change.
inline std::string lower_case(std::string_view text) {
  std::string lowered(text);
  for (char& c : lowered) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lowered;
}

}  // namespace runnel
