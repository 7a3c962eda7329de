#pragma once

#include <string_view>

namespace runnel::ops {

/// By OSC's rules: `?` and `*` within one part, `[a-z]`, `[!a-z]`, `{this,that}`, and `//` for any number of
/// parts. A pattern that would take too long to decide does not match.
bool osc_matches(std::string_view pattern, std::string_view address);

/// Why the text is no pattern; empty if it is one.
std::string_view osc_pattern_problem(std::string_view pattern);

}  // namespace runnel::ops
