#pragma once

#include <map>
#include <optional>
#include <string>

#include "server/engine/stage/monitor.hpp"

namespace runnel::control {

/// What a piece says about one of its controls. What it does not say is not finite.
struct ControlRange {
  double fallback;
  double least;
  double most;
};

using ControlRanges = std::map<std::string, ControlRange>;

/// What the control thread keeps about a play that someone has asked about.
struct Following {
  engine::Monitor monitor;
  std::optional<ControlRanges> controls;  // those in its text, and those it was seen to open
};

}  // namespace runnel::control
