#pragma once

#include "server/engine/bus.hpp"
#include "server/engine/cursor.hpp"
#include "server/ops/kernel/compiled_kernel.hpp"

namespace runnel::ops {

/// A cursor whose arithmetic can wait until the bus is finished.
class KernelPlayer : public engine::Cursor {
 public:
  /// The kernel has run, and the inputs' samples are no longer needed.
  virtual void release_inputs() = 0;
};

/// What voices must have in common to run together.
struct Batch {
  const CompiledKernel* compiled;
  int at;     // they sound from this frame of the bus to its end
  bool wide;  // on two channels
};

/// Leaves a voice to be run with others of its batch, as lanes of vectors or on another thread. The sum is
/// taken in the same order however many threads there are.
void put_by(engine::Bus& bus, const Batch& batch, engine::Ref<KernelPlayer> player, const dsp::Voice& voice);

/// Where on a bus a batch's samples go.
std::array<void*, 2> targets_in(engine::Bus& bus, const Batch& batch);

}  // namespace runnel::ops
