#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "server/control/commands/commands.hpp"
#include "server/control/description.hpp"

namespace runnel::control {

int describe_command(Arguments arguments) {
  CommandLine("runneld describe", "Prints every built-in operation as JSON, as the `describe` method does.")
      .parse(arguments);
  fmt::print("{}\n", describe_operations().dump());
  return 0;
}

}  // namespace runnel::control
