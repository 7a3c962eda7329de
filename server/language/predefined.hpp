#pragma once

#include <optional>
#include <string_view>

namespace runnel::language {

/// The value of `pi` or of a pitch name such as `c4` (60), `bf3` or `fs5`.
std::optional<double> predefined_number(std::string_view name);

}  // namespace runnel::language
