#pragma once

#include <cstdint>
#include <string_view>

#include "server/engine/notice.hpp"

namespace runnel::engine {

/// Is shown what a live performance does, on the thread that runs it. It must not wait, allocate or throw.
class Onlooker {
 public:
  virtual ~Onlooker() = default;

  /// A bound that the piece does not give is infinite.
  virtual void see_control(std::string_view name, double fallback, double least, double most) = 0;

  /// The step at byte `offset` of the mini-notation at `site` sounds, in seconds since the performance began.
  virtual void see_step(Site site, std::uint32_t offset, double start, double seconds) = 0;
};

/// Null unless someone has asked to follow the performance that this thread is running.
inline thread_local constinit Onlooker* onlooker = nullptr;

}  // namespace runnel::engine
