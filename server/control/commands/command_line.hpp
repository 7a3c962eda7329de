#pragma once

#include "shared/command_line.hpp"

namespace runnel::control {

using runnel::Arguments;
using runnel::CommandLine;
using runnel::Exit;

}  // namespace runnel::control
