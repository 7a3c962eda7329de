#pragma once

#include "server/control/daemon.hpp"
#include "server/control/sequencer.hpp"

namespace runnel::control {

/// Deals with all that the audio thread, the device and the recorder have had to say since the last call:
/// answers requests, tells subscribers and the log, frees what has ended and fetches what is wished for.
void attend_to_reports(Daemon& daemon, Sequencer& sequencer);

}  // namespace runnel::control
