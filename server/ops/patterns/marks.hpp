#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "server/engine/notice.hpp"

namespace runnel::ops::patterns {

/// The steps of mini-notation that an event came from, so that an editor can light them: the newest three.
class Marks {
 public:
  Marks() = default;

  /// The step at byte `offset` of the text at `site`. One that lies too far in goes unmarked.
  Marks(engine::Site site, std::size_t offset) {
    if (site < kSites && offset + 1 < kOffsets)
      packed_[0] = site * kOffsets + static_cast<std::uint32_t>(offset) + 1;
  }

  void add(const Marks& more) {
    for (auto mark = more.packed_.rbegin(); mark != more.packed_.rend(); ++mark) {
      if (*mark != 0 && std::ranges::count(packed_, *mark) == 0) packed_ = {*mark, packed_[0], packed_[1]};
    }
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (const std::uint32_t mark : packed_) {
      if (mark != 0) visit(mark / kOffsets, mark % kOffsets - 1);
    }
  }

 private:
  static constexpr std::uint32_t kOffsets = 1U << 12U;
  static constexpr std::uint32_t kSites = 1U << 20U;

  std::array<std::uint32_t, 3> packed_{};  // 0 for none
};

}  // namespace runnel::ops::patterns
