#pragma once

#include <string>
#include <string_view>

namespace runnel::language {

/// For an unknown name that is a habit from another language, what to write here: "; ...". Otherwise "".
std::string advice_on_habit(std::string_view name);

}  // namespace runnel::language
