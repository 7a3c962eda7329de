#include <fmt/core.h>

#include "server/control/commands/commands.hpp"
#include "server/control/commands/offline_piece.hpp"

namespace runnel::control {

int eval_command(Arguments arguments) {
  CommandLine line("runnel eval", "Prints a piece's value as one line of JSON, without a daemon.",
                   "Example: runnel eval -e '(map (fn (x) (* x x)) (count))' --take 5");
  std::size_t take = 20;
  line.number("--take N", take, 0, 1e9, "How many elements of a stream to print");
  OfflinePiece offline;
  offline.parse(line, arguments);

  const std::string json = offline.compile().evaluate(take);
  offline.print_notices();
  fmt::print("{}\n", json);
  return offline.faulted() ? 1 : 0;
}

}  // namespace runnel::control
