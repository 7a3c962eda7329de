#pragma once

#include <cstdint>

#include "server/engine/cursor.hpp"

namespace runnel::ops {

/// Reads a stream whose next element may not exist yet. A cursor cannot say "later", so each element is
/// tried on a copy, which is thrown away if a live source in it ran dry. So `map`, `filter`, `take` and
/// `scan` work on live events without knowing of them.
class Awaited {
 public:
  enum class Outcome : std::uint8_t { kOrdinary, kLive, kNotYet, kEnded };

  /// What live sources tell the reader of the present try.
  struct Try {
    bool live = false;  // one of them gave an element
    bool dry = false;
    const std::uint64_t* counter = nullptr;  // while this stays the same, trying again is pointless
  };

  /// Null unless a try is under way on this thread.
  static inline thread_local constinit Try* present = nullptr;

  Outcome next(engine::Source& source, engine::Value& out) {
    if (counter_ != nullptr && *counter_ == counted_) return Outcome::kNotYet;
    Try attempt;
    const engine::Scoped trying(present, &attempt);
    engine::Source copy = source;
    const bool got = copy.next(out);
    counter_ = attempt.dry ? attempt.counter : nullptr;
    if (counter_ != nullptr) counted_ = *counter_;
    if (attempt.dry && !engine::failed()) return Outcome::kNotYet;
    source = std::move(copy);
    if (!got) return Outcome::kEnded;
    return attempt.live ? Outcome::kLive : Outcome::kOrdinary;
  }

 private:
  const std::uint64_t* counter_ = nullptr;
  std::uint64_t counted_ = 0;
};

}  // namespace runnel::ops
