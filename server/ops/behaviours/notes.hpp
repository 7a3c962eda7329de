#pragma once

#include "server/ops/support.hpp"

namespace runnel::ops {

/// Tells whoever is drawing the score about a note. Times are exact frames of the context.
void log_note(const Context& context, double end, double pitch, double db);

}  // namespace runnel::ops
