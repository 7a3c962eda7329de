#pragma once

#include "server/engine/reach.hpp"
#include "server/ops/world/pump.hpp"

namespace runnel::ops {

class Inlet;

/// One reader of a link. Every reader hears all that arrives, from when it first reads.
class Listener {
 public:
  /// `link` is null only after a fault.
  explicit Listener(Link* link);
  Listener(const Listener& other);
  ~Listener();

  /// Waits for the next element, which live is possible only in a pump. False when there will be no more.
  /// If it has to wait, `request` is sent first.
  bool next(Value& out, const Value* request = nullptr);

  /// As `next`, but a gap is its answer.
  Feed::Outcome poll(Value& out);

 private:
  bool wait(double since);

  Link* link_;
  Ref<Inlet> inlet_;
  std::uint64_t place_ = 0;
  std::int64_t due_ = 0;  // offline: when to look again
  bool asked_ = false;
};

/// Queues a value for the far end, stamped with the frame being made. Offline it is printed instead.
void send(Link* link, const Value& value);

}  // namespace runnel::ops
