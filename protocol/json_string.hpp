#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace runnel::protocol {

/// What stands between the quotes of a JSON string in UTF-8, read many times as quickly as by the parser.
/// Nothing if it is broken, which the parser will explain.
std::optional<std::string> unescape(std::string_view written);

}  // namespace runnel::protocol
