#include <fmt/core.h>

#include "server/audio/device.hpp"
#include "server/control/commands/commands.hpp"

namespace runnel::control {

int devices_command(Arguments arguments) {
  CommandLine("runnel devices",
              "Lists this machine's audio devices. Choose one with `runneld --device NAME`.")
      .parse(arguments);

  constexpr const char* kRow = "{:>7} {:>6} {:>6}  {}{}\n";
  fmt::print(kRow, "OUTPUTS", "INPUTS", "RATE", "NAME", "");
  bool has_default = false;
  for (const audio::Card& card : audio::list_cards()) {
    const bool is_default = !has_default && card.outputs > 0;
    has_default = has_default || is_default;
    fmt::print(kRow, card.outputs, card.inputs, card.rate, card.full_name(), is_default ? "  (default)" : "");
  }
  fmt::print(kRow, "any", "any", "any", "null",
             has_default ? "" : "  (default, since there is no sound card)");
  return 0;
}

}  // namespace runnel::control
