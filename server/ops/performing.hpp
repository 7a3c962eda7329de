#pragma once

#include "server/engine/mixer.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {

class Roll;

/// Turns events into the voices of a mix, for `perform`, wherever the events come from.
class Ensemble {
 public:
  /// From the arguments of `perform`.
  explicit Ensemble(Opening& opening);
  Ensemble(const Ensemble& other);
  ~Ensemble();

  /// Plays `(instrument event)` from the exact frame `start`. `number` picks the voice's chance, and names
  /// the event in a fault, which stops that voice alone. Past the voice limit, the oldest voice fades out.
  void play(Score& score, const Value& event, double start, std::uint64_t number);

  const Context& context() const { return context_; }

 private:
  Ref<const Function> instrument_;
  Context context_;
  Ref<Roll> roll_;
};

}  // namespace runnel::ops
