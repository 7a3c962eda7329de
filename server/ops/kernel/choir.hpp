#pragma once

#include "server/engine/standing_voices.hpp"
#include "server/ops/kernel/backlog.hpp"

namespace runnel::ops {

/// Seats a voice that has no inputs in `choir`, which is made if need be. `voice` points into `owner`.
/// False if the choir has too many shapes already.
bool join_choir(engine::Ref<engine::Choir>& choir, const engine::Cursor& owner, const Batch& batch,
                const dsp::Voice& voice);

}  // namespace runnel::ops
