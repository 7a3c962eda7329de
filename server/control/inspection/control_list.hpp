#pragma once

#include <nlohmann/json_fwd.hpp>

#include "server/control/roster.hpp"

namespace runnel::control {

/// Control thread: the controls of the plays that are heard or waiting, as `controls` gives them.
nlohmann::json list_controls(const Roster& roster, const engine::Controls& values);

}  // namespace runnel::control
