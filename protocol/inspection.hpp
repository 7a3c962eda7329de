#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace runnel::protocol {

/// The tree that `inspect` gives, for a terminal: each node on a line, which a newline comes before.
std::string write_inspection(const nlohmann::json& tree);

}  // namespace runnel::protocol
