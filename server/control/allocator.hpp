#pragma once

namespace runnel::control {

/// Sets malloc up for a long run, so that resident memory follows what is in use. Before any thread starts.
void keep_no_idle_memory();

}  // namespace runnel::control
