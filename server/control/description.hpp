#pragma once

#include <nlohmann/json_fwd.hpp>

namespace runnel::control {

/// {"version": ..., "operations": [...]}: the source of the manual, completion and the clients' bindings.
nlohmann::json describe_operations();

}  // namespace runnel::control
