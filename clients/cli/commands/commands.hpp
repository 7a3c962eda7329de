#pragma once

#include "clients/cli/sources.hpp"
#include "shared/command_line.hpp"

namespace runnel::cli {

/// One run of a command. The command adds its flags to `line`, and parses `arguments` with it.
struct Invocation {
  CommandLine& line;
  Arguments arguments;
  Sources& sources;
};

// Each returns when it has succeeded, and otherwise throws.

void play_command(const Invocation& run);
void stop_command(const Invocation& run);
void panic_command(const Invocation& run);
void set_command(const Invocation& run);
void volume_command(const Invocation& run);
void tempo_command(const Invocation& run);
void def_command(const Invocation& run);
void upload_command(const Invocation& run);
void record_command(const Invocation& run);
void status_command(const Invocation& run);
void inspect_command(const Invocation& run);
void audience_command(const Invocation& run);
void crowd_command(const Invocation& run);
void repl_command(const Invocation& run);

}  // namespace runnel::cli
