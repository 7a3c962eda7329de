#pragma once

#include "server/engine/bus.hpp"
#include "server/engine/cursor.hpp"
#include "server/ops/kernel/compiled_kernel.hpp"

namespace runnel::ops {

class KernelGroup;
class KernelPlayer;

/// What voices must have in common to run together.
struct Batch {
  const CompiledKernel* compiled;
  bool wide;  // it goes to two channels

  bool operator==(const Batch& other) const {
    return compiled->hash() == other.compiled->hash() && wide == other.wide;
  }
};

/// The most batches that are gathered at once; finding a voice's batch has to stay quick.
inline constexpr std::size_t kMaxShapes = 24;

/// The voices of a bus that wait to be run with others of their kernel, as lanes of vectors or on another
/// thread. The sum is taken in the same order however many threads there are.
class KernelBacklog final : public engine::Bus::Backlog {
 public:
  static KernelBacklog& of(engine::Bus& bus);

  explicit KernelBacklog(int frames);
  KernelBacklog(const KernelBacklog&) = delete;
  ~KernelBacklog() override;

  /// `node` is the voice's in the probe, if there is one.
  void add(const Batch& batch, KernelPlayer* player, const dsp::Voice& voice, int node);

  /// Voices that are run in one go, and stay where they are until `run_all`. `nodes` is empty unless there is
  /// a probe.
  void add_group(const Batch& batch, std::span<const dsp::Voice> voices, std::span<const int> nodes);

  /// In place of `add_group`, for a group that has been run already.
  void add_sum(engine::Block& sum);

  void run_all();
  void finish(engine::Bus& bus) override;

 private:
  void start_filled(engine::Ref<KernelGroup>* place);
  void start(engine::Ref<KernelGroup> group);
  void share_held();
  void collect_running();

  engine::Vector<engine::Ref<KernelGroup>> filling_;
  engine::Vector<engine::Ref<KernelGroup>> running_;
  KernelGroup* held_ = nullptr;  // the last of `running_`, while it is kept for this thread
  engine::Bus sums_;
};

/// A cursor whose arithmetic can wait until the bus is finished.
class KernelPlayer : public engine::Cursor {
 public:
  void put_by(engine::Bus& bus, const Batch& batch, const dsp::Voice& voice);

  /// The kernel has run.
  void done() {
    backlog_ = nullptr;
    release_inputs();
  }

 protected:
  /// Does what was put by now, because the voice's state is needed.
  void settle() const {
    if (backlog_ != nullptr) backlog_->run_all();
  }

  virtual void release_inputs() = 0;

 private:
  KernelBacklog* backlog_ = nullptr;
};

}  // namespace runnel::ops
