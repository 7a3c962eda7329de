#pragma once

#include <string>

namespace runnel::cli {

/// The runneld in the same folder as this program, or else just its name, to be found on PATH.
std::string daemon_program();

/// Becomes `runneld ARGUMENTS`; `words` is main's argv. Throws Error if that cannot be done.
[[noreturn]] void hand_over(char** words);

}  // namespace runnel::cli
