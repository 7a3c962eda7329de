#pragma once

#include <string>
#include <string_view>

namespace runnel {

/// As `decode_text`, but what is UTF-8 already is not copied. The result lies in `bytes` or in `storage`.
std::string_view decoded_view(std::string_view bytes, const std::string& source, std::string& storage);

}  // namespace runnel
