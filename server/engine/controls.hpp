#pragma once

#include <array>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <string_view>

#include "shared/hash.hpp"

namespace runnel::engine {

/// The live values behind `control`, by the hash of their names. Lock-free; any thread may use it.
class Controls {
 public:
  static constexpr std::size_t kCapacity = 16384;
  using Cell = std::atomic<double>;  // NaN until it is first set

  static std::uint64_t key(std::string_view name) { return hash_text(name) | 1U; }

  /// Null when the name was never claimed.
  const Cell* find(std::uint64_t key) const {
    for (std::size_t probe = 0; probe < kProbes; ++probe) {
      const Entry& entry = entries_[((key >> 1U) + probe) % kCapacity];
      const std::uint64_t held = entry.key.load(std::memory_order_acquire);
      if (held == key) return &entry.value;
      if (held == 0) break;
    }
    return nullptr;
  }

  /// Null when the table is full.
  Cell* claim(std::uint64_t key) {
    for (std::size_t probe = 0; probe < kProbes; ++probe) {
      Entry& entry = entries_[((key >> 1U) + probe) % kCapacity];
      std::uint64_t held = 0;
      if (entry.key.compare_exchange_strong(held, key) || held == key) return &entry.value;
    }
    return nullptr;
  }

 private:
  static constexpr std::size_t kProbes = 128;

  struct Entry {
    std::atomic<std::uint64_t> key{0};
    Cell value{NAN};
  };

  std::array<Entry, kCapacity> entries_;
};

}  // namespace runnel::engine
