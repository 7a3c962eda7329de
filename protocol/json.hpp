#pragma once

#include <cstddef>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

#include "protocol/read.hpp"

namespace runnel::protocol {

/// Parses JSON, which may have comments. Throws Error with a line and column, also where arrays and objects
/// nest deeper than `max_depth`: copying or printing such a value would overflow the stack.
nlohmann::json parse_json(std::string_view text, const std::string& source, std::size_t max_depth);

/// How deep the JSON of a tree within the limits can be; a `let` takes three levels.
inline std::size_t json_depth_for(const TreeLimits& limits) { return limits.nesting * 3 + 8; }

/// Reads the JSON spelling. Throws Error with the path.
Tree read_json(const nlohmann::json& value, std::string source = {}, const TreeLimits& limits = {});

}  // namespace runnel::protocol
