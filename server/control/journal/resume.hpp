#pragma once

#include <string>

namespace runnel::control {

struct Daemon;
class Service;

/// Gives the daemon its journal. With `resume`, it is also asked for the definitions, uploads, controls,
/// tempo, volume and slots that the journal ends with. Before the device starts. Throws Error.
void open_journal(Daemon& daemon, Service& service, const std::string& path, bool resume);

}  // namespace runnel::control
