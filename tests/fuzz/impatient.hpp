#pragma once

#include <cstddef>

namespace runnel::fuzz {

inline constexpr std::size_t kHeapBytes = std::size_t{16} << 20U;

/// A host that gives up on long work after a count of steps rather than a time, so that runs repeat. Work
/// that never asks it is work that the daemon could not stop, and shows as a timeout.
template <class Host>
class Impatient : public Host {
 public:
  bool cancelled() const override { return ++looks_ > kMostLooks; }

 private:
  static constexpr int kMostLooks = 2;
  mutable int looks_ = 0;
};

}  // namespace runnel::fuzz
