#pragma once

#include "server/engine/operation.hpp"

namespace runnel::ops::patterns {

/// The stream of a call of `perform` with such an instrument.
engine::Value perform_at_desk(const engine::Call& call);

}  // namespace runnel::ops::patterns
