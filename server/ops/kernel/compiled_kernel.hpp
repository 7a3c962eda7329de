#pragma once

#include "server/engine/block.hpp"
#include "server/engine/object.hpp"
#include "server/ops/kernel/graph.hpp"

namespace runnel::ops {

/// A graph put in order and given registers.
class CompiledKernel final : public engine::Object {
 public:
  explicit CompiledKernel(const Graph& graph);
  CompiledKernel(const CompiledKernel&) = delete;

  /// Voices of one shape get the same kernel, however they were written; that lets them run side by side.
  static engine::Ref<const CompiledKernel> of(const Graph& graph);

  /// Memory for one member of the crew to run it in; valid until the next call for a larger kernel.
  std::byte* scratch(int member) const;

  /// Overwrites `frames` of `sum`, which has its format already. Any member of the crew may call it.
  void run_into(const engine::Block& sum, std::span<const dsp::Voice> voices, int frames, int member,
                dsp::Trouble& trouble) const;

  /// Call before handing it to the crew.
  void reserve_scratch() const;

  const dsp::Kernel& kernel() const { return kernel_; }
  std::uint64_t hash() const { return hash_; }

  /// The first word of each oscillator that needs a table.
  std::span<const std::uint16_t> table_states() const { return table_states_; }

 private:
  friend class Scheduler;

  std::uint64_t hash_;
  dsp::Kernel kernel_;
  std::size_t scratch_bytes_ = 0;
  class Workshop* workshop_;
  engine::Vector<dsp::Instruction> code_;
  engine::Vector<std::uint16_t> operand_words_;
  engine::Vector<std::uint16_t> changing_words_;
  engine::Vector<std::uint16_t> table_states_;
};

}  // namespace runnel::ops
