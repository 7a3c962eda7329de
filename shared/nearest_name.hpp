#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace runnel {

/// `; did you mean "sine"?` for the candidate nearest to a misspelt name, or "" when none is near.
std::string did_you_mean(std::string_view name, const std::vector<std::string_view>& candidates);

}  // namespace runnel
