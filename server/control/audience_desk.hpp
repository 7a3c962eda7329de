#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>

#include "server/audience/options.hpp"
#include "shared/command_line.hpp"

namespace runnel::control {

struct Daemon;

void add_audience_flags(CommandLine& line, audience::Options& options);

/// After parsing. Throws Exit for flags that do not go together.
void check_audience_flags(const CommandLine& line, const audience::Options& options);

/// Lets the audience in, if the daemon's options ask for that, until the daemon is destroyed. Gives its port,
/// or 0. Throws Error.
int open_to_audience(Daemon& daemon);

/// For `status`; null without an audience.
nlohmann::json describe_audience(Daemon& daemon);

/// Serves phones for a daemon elsewhere, while `goes_on`. `ready` is told the port. Throws Error.
void run_gateway(const audience::Options& options, const std::function<bool()>& goes_on,
                 const std::function<void(int)>& ready);

}  // namespace runnel::control
