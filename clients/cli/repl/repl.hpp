#pragma once

#include "clients/cli/session.hpp"
#include "clients/cli/sources.hpp"

namespace runnel::cli {

/// Reads and carries out entries until the input ends. False if it was no terminal and an entry failed.
bool run_repl(Session& session, Sources& sources);

}  // namespace runnel::cli
