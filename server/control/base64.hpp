#pragma once

#include <string>
#include <string_view>

namespace runnel::control {

/// Takes either alphabet, with or without padding and line breaks. Throws Error.
std::string decode_base64(std::string_view text);

std::string encode_base64(std::string_view bytes);

}  // namespace runnel::control
