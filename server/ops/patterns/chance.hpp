#pragma once

// Chance in patterns is a function of time, so the same span always gives the same events.

#include "server/ops/patterns/lifting.hpp"

namespace runnel::ops::patterns {

/// From 0 up to 1. Each `salt` gives other numbers.
double chance_at(Time time, std::uint64_t salt = 0);

/// Drops each event with the given chance; with `opposite`, keeps just those.
Pat degraded(double chance, const Pat& pattern, std::uint64_t salt = 0, bool opposite = false);

/// One of the patterns in each cycle.
Pat chosen_each_cycle(Vector<Pat> choices, std::uint64_t salt = 0);

}  // namespace runnel::ops::patterns
