#pragma once

#include "server/control/limits.hpp"
#include "server/world/options.hpp"
#include "shared/command_line.hpp"

namespace runnel::control {

// Each returns the exit status, or throws Exit or Error.

int serve_command(Arguments arguments);
int render_command(Arguments arguments);
int render_journal_command(Arguments arguments);
int eval_command(Arguments arguments);
int export_command(Arguments arguments);
int plot_command(Arguments arguments);
int profile_command(Arguments arguments);
int devices_command(Arguments arguments);
int describe_command(Arguments arguments);

inline constexpr int kLowestRate = 1000;
inline constexpr int kHighestRate = 768000;
inline constexpr int kLargestBlock = 65536;

void add_host_flag(CommandLine& line, world::Options& options);
void add_limit_flags(CommandLine& line, PieceLimits& limits);

}  // namespace runnel::control
