#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <string_view>

#include "server/control/commands/commands.hpp"
#include "server/control/commands/offline_piece.hpp"
#include "server/control/workers.hpp"

namespace {

using runnel::Arguments;

struct Command {
  std::string_view name;
  int (*run)(Arguments);
};

constexpr std::array kCommands{
    Command{"render", runnel::control::render_command},
    Command{"eval", runnel::control::eval_command},
    Command{"export", runnel::control::export_command},
    Command{"plot", runnel::control::plot_command},
    Command{"profile", runnel::control::profile_command},
    Command{"devices", runnel::control::devices_command},
    Command{"describe", runnel::control::describe_command},
};

}  // namespace

int main(int count, char** words) {
  // Writing past a limit on file size should be an error like any other.
  std::signal(SIGXFSZ, SIG_IGN);

  const Arguments arguments(words + 1, words + count);
  const auto* command = std::ranges::find(kCommands, arguments.empty() ? "" : arguments[0], &Command::name);
  const bool serving = command == kCommands.end();
  const char* program = serving ? "runneld" : "runnel";
  try {
    if (serving) return runnel::control::serve_command(arguments);
    int status = 0;
    runnel::control::run_on_deep_stack([&] { status = command->run(arguments.subspan(1)); });
    if (std::fflush(stdout) != 0) throw runnel::Error("cannot write to standard output");
    return status;
  } catch (const runnel::Exit& exit) {
    return exit.status;
  } catch (const runnel::Error& error) {
    fmt::print(stderr, "{}: {}\n", program, runnel::control::with_excerpt(error));
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}: {}\n", program, error.what());
  }
  return 1;
}
