#pragma once

#include "server/engine/bus.hpp"
#include "server/engine/cursor.hpp"

namespace runnel::ops {

/// The input at a fixed gain and position, taken from `placing`. It computes nothing itself, so voices
/// under it can still run side by side with others.
engine::Ref<engine::Cursor> place(engine::Source input, const engine::Send& placing);

}  // namespace runnel::ops
