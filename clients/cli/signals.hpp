#pragma once

namespace runnel::cli {

/// Thrown out of a wait by SIGINT, SIGTERM or SIGHUP.
struct Interrupted {
  int signal;
};

/// From now on those signals are noted, and no longer end the program.
void catch_signals();

/// Throws Interrupted, once, if a signal was noted.
void check_signals();

}  // namespace runnel::cli
