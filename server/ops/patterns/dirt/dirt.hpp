#pragma once

#include "server/engine/operation.hpp"

namespace runnel::ops::patterns {

/// The trait of an instrument that may call `dirt`, whose notes share cut groups and orbits.
inline constexpr engine::Traits kUsesDesk = 1U << 15U;

/// The stream of a call of `perform` with such an instrument.
engine::Value perform_at_desk(const engine::Call& call);

}  // namespace runnel::ops::patterns
