#pragma once

#include <nlohmann/json_fwd.hpp>

#include "server/engine/probe.hpp"
#include "server/language/compiler.hpp"

namespace runnel::control {

/// What the probe saw, as the tree that `inspect` gives, with the parts that have no cursor of their own
/// filled in from the program's text. Null if it saw nothing.
nlohmann::json live_tree(const engine::Probe& probe, const language::Program& program);

/// The time that the probe saw spent, in seconds.
double seconds_spent(const engine::Probe& probe);

}  // namespace runnel::control
