#pragma once

#include <string>
#include <vector>

namespace runnel::world {

/// What the operator decides about the outside world.
struct Options {
  std::vector<std::string> hosts;      // that pieces may reach, besides this machine
  std::vector<std::string> listening;  // addresses that pieces may listen on, besides loopback
  std::string recording;               // offline: a file that stands in for live inputs
};

}  // namespace runnel::world
