#pragma once

#include "server/engine/applied.hpp"
#include "server/engine/mixer.hpp"

namespace runnel::ops::patterns {

/// Plays the pattern among the arguments of `perform` on the transport.
engine::Ref<engine::Feeder> pattern_feeder(engine::Opening& opening);

/// The feeder for a `perform` of a pattern or of `dirt-events`; null for any other events.
engine::Ref<engine::Feeder> live_feeder(engine::Opening& opening);

}  // namespace runnel::ops::patterns
