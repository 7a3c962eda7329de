#pragma once

#include <string>

#include "shared/error.hpp"

namespace runnel::cli {

/// The runneld in the same folder as this program, or else just its name, to be found on PATH.
std::string daemon_program();

/// What to say when starting it failed with this errno.
Error missing_daemon_program(int error);

/// Becomes `runneld ARGUMENTS`; `words` is main's argv. Throws Error if that cannot be done.
[[noreturn]] void hand_over(char** words);

}  // namespace runnel::cli
