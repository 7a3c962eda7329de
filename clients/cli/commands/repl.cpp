#include "clients/cli/repl/repl.hpp"

#include "clients/cli/commands/commands.hpp"
#include "clients/cli/signals.hpp"

namespace runnel::cli {

void repl_command(const Invocation& run) {
  Session session(run.line);
  session.allow_private_daemon();
  run.line.parse(run.arguments);
  session.subscribe();
  catch_signals();
  if (!run_repl(session, run.sources)) throw Exit{1};
}

}  // namespace runnel::cli
