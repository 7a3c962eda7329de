#pragma once

#include "server/ops/support.hpp"

namespace runnel::ops {

/// An index below `count`, as likely as `weight_of(index)` says. Bad weights are a fault, and 0.
template <class WeightOf>
std::size_t pick_weighted(Random& random, std::size_t count, WeightOf weight_of) {
  double total = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double weight = weight_of(i);
    if (!(weight >= 0)) fail("expected a weight of 0 or more, but got ", weight);
    total += weight;
  }
  if (!(total > 0)) fail("expected at least one weight above 0");
  spend(static_cast<std::int64_t>(count / 16));
  double left = random.unit() * total;
  std::size_t chosen = 0;
  for (std::size_t i = 0; i < count && left >= 0 && !failed(); ++i) {
    const double weight = weight_of(i);
    if (weight > 0) chosen = i;
    left -= weight;
  }
  return chosen;
}

template <class T>
void shuffle(std::span<T> items, Random& random) {
  for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[random.below(i)]);
}

/// The items of a list, or of a finite stream, in argument `index`; none at all is a fault.
Value supply_of(const Opening& opening, std::size_t index);

/// A stream of the items in a new order on each play.
Value shuffled_stream(const Call& call);

}  // namespace runnel::ops
