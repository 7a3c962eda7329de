#pragma once

#include "server/engine/bus.hpp"
#include "server/engine/cursor.hpp"
#include "server/ops/kernel/compiled_kernel.hpp"

namespace runnel::ops {

class KernelBacklog;

/// A cursor whose arithmetic can wait until the bus is finished.
class KernelPlayer : public engine::Cursor {
 public:
  /// Leaves a voice to be run with others of its kernel, as lanes of vectors or on another thread. The sum
  /// is taken in the same order however many threads there are. A `wide` voice goes to two channels.
  void put_by(engine::Bus& bus, const CompiledKernel& compiled, bool wide, const dsp::Voice& voice);

  /// The kernel has run.
  void done() {
    backlog_ = nullptr;
    release_inputs();
  }

 protected:
  /// Does what was put by now, because the voice's state is needed.
  void settle() const {
    if (backlog_ != nullptr) run_backlog();
  }

  virtual void release_inputs() = 0;

 private:
  void run_backlog() const;

  KernelBacklog* backlog_ = nullptr;
};

}  // namespace runnel::ops
