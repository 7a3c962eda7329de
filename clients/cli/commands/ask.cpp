// The commands that show what the daemon is doing.
#include "clients/cli/commands/commands.hpp"
#include "clients/cli/commands/flags.hpp"
#include "clients/cli/terminal.hpp"
#include "clients/cli/views.hpp"

namespace runnel::cli {
namespace {

void ask(const Invocation& run, const std::string& method, const std::string& slot,
         std::string (*describe)(const Json&)) {
  bool as_json = false;
  run.line.toggle("--json", as_json, "Print the daemon's answer as it is");
  Session session(run.line);
  run.line.parse(run.arguments);
  const Json answer = session.call(method, Params().with("slot", slot).json());
  say(as_json ? answer.dump(-1, ' ', true) : describe(answer));
}

}  // namespace

void status_command(const Invocation& run) { ask(run, "status", "", describe_status); }

void inspect_command(const Invocation& run) {
  std::string slot;
  run.line.text("SLOT", slot, "The slot to show (default: main)");
  run.line.text("--slot NAME", slot, "The same, spelt as for play");
  ask(run, "inspect", slot, describe_inspection);
}

}  // namespace runnel::cli
