#pragma once

#include <string>

#include "clients/cli/session.hpp"
#include "clients/cli/sources.hpp"

namespace runnel::cli {

// The daemon's answers, put for people to read. None ends with a newline.

std::string describe_play(const Json& answer);
std::string describe_volume(const Json& answer);
std::string describe_tempo(const Json& answer);
std::string describe_recording(const Json& answer);
std::string describe_status(const Json& answer);
std::string describe_inspection(const Json& answer);

/// Empty for one that is not worth a line.
std::string describe_notification(const Session::Notification& news, const Sources& sources);

/// "1 voice", "2 voices".
std::string counted(const Json& count, const std::string& noun);

}  // namespace runnel::cli
