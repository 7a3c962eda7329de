#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

#include "protocol/read.hpp"

namespace runnel::protocol {

/// The order of a record's fields can be heard, but a parsed object sorts them, and the library's ordered
/// one takes quadratic time to fill. So an object of a tree lists its keys as written under this key, which
/// is not UTF-8 and so cannot come from outside. `read_json` follows the list.
inline constexpr const char* kWrittenOrder = "\xFF";

enum class TreesAre : char { kTheWhole, kInRequests };

/// As `parse_json`, noting the order of fields in the whole value or in each request's `expr`.
nlohmann::json parse_json_with_trees(std::string_view text, const std::string& source,
                                     const TreeLimits& limits, TreesAre where);

}  // namespace runnel::protocol
