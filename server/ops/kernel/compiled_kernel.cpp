#include "server/ops/kernel/compiled_kernel.hpp"

#include <algorithm>
#include <cstring>

#include "server/dsp/crew.hpp"
#include "server/ops/kernel/prepared_tables.hpp"

namespace runnel::ops {

using dsp::Opcode;
using engine::Vector;
using Role = Node::Role;

/// A performance's compiled kernels, and the memory that they run in.
class Workshop final : public engine::Object {
 public:
  static Workshop& current() {
    engine::Object*& kept = engine::runtime().kernels;
    if (kept == nullptr) kept = engine::make<Workshop>().leak();
    return static_cast<Workshop&>(*kept);
  }

  std::array<engine::Ref<const CompiledKernel>, 128> kernels;  // by hash; a newcomer takes the place
  Vector<std::byte> scratch;
  std::size_t bytes_a_member = 0;
  engine::Ref<engine::Object> tables;
};

engine::Ref<engine::Object>& prepared_tables() { return Workshop::current().tables; }

/// Orders a graph as three runs of instructions: before its loop, in it, and after it. Only what lies on a
/// path from a loop's last value to its next has to go one sample at a time.
class Scheduler {
 public:
  Scheduler(const Graph& graph, CompiledKernel& out)
      : nodes_(graph.nodes),
        out_(out),
        kernel_(out.kernel_),
        in_loop_(nodes_.size()),
        magnified_(nodes_.size()),
        uses_(nodes_.size()),
        slots_(nodes_.size()) {
    kernel_.inputs = graph.inputs;
    kernel_.words = graph.words;
    kernel_.exact = graph.exact;
    survey(graph.outputs);
    emit_where([&](std::size_t i) { return !nodes_[i].looped; });
    kernel_.loop_begin = out_.code_.size();
    emit_where([&](std::size_t i) { return nodes_[i].looped && in_loop_[i] && !is_remember(i); });
    emit_where([&](std::size_t i) { return is_remember(i); });
    kernel_.loop_end = out_.code_.size();
    if (kernel_.loop_begin == kernel_.loop_end) kernel_.loop_begin = kernel_.loop_end = 0;
    emit_where([&](std::size_t i) { return nodes_[i].looped && !in_loop_[i]; });
    kernel_.outputs = {slots_[graph.outputs[0]], slots_[graph.outputs[1]]};
    kernel_.code = out_.code_;
    kernel_.operand_words = out_.operand_words_;
    kernel_.changing_words = out_.changing_words_;
  }

 private:
  /// Whether a change in the last bits of its operands stays as small.
  static bool is_gentle(Opcode opcode) {
    return opcode <= Opcode::kMultiplyAdd || (opcode >= Opcode::kLag && opcode != Opcode::kRemember);
  }

  bool is_remember(std::size_t i) const { return nodes_[i].opcode == Opcode::kRemember; }

  /// Inside the loop, a last value is read straight from its word. Anywhere else it needs a copy.
  bool reads_word(std::size_t reader, NodeIndex operand) const {
    return nodes_[operand].role == Role::kRecall && in_loop_[reader] && !is_remember(reader);
  }

  void survey(std::array<NodeIndex, 2> outputs) {
    for (const NodeIndex output : outputs) ++uses_[output];
    for (std::size_t i = nodes_.size(); i-- > 0;) {
      const Node& node = nodes_[i];
      kernel_.recurrent = kernel_.recurrent || dsp::is_recurrence(node.opcode);
      in_loop_[i] = in_loop_[i] || is_remember(i) || node.role == Role::kRecall;
      for (const NodeIndex operand : std::span(node.operands).first(node.arity)) {
        in_loop_[operand] = in_loop_[operand] || in_loop_[i];
        magnified_[operand] = magnified_[operand] || magnified_[i] || !is_gentle(node.opcode);
        uses_[operand] += reads_word(i, operand) ? 0 : 1;
      }
    }
  }

  template <class Test>
  void emit_where(Test test) {
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      if (test(i)) emit(i);
    }
  }

  dsp::Slot word_slot(std::uint16_t word) const { return static_cast<dsp::Slot>(kernel_.inputs + word); }

  dsp::Slot new_register() {
    if (free_.empty()) return static_cast<dsp::Slot>(kernel_.inputs + kernel_.words + kernel_.registers++);
    const dsp::Slot slot = free_.back();
    free_.pop_back();
    return slot;
  }

  void emit(std::size_t i) {
    const Node& node = nodes_[i];
    if (node.role == Role::kInstruction) return emit_instruction(i);
    slots_[i] = node.role == Role::kInput ? node.index : word_slot(node.index);
    if (node.role != Role::kInput) out_.operand_words_.push_back(node.index);
    if (node.role != Role::kRecall) return;
    out_.changing_words_.push_back(node.index);
    if (uses_[i] > 0)
      out_.code_.push_back({Opcode::kCopy, slots_[i] = new_register(), {word_slot(node.index)}});
  }

  void emit_instruction(std::size_t i) {
    const Node& node = nodes_[i];
    dsp::Instruction instruction{.opcode = node.opcode, .state = node.index};
    for (std::size_t k = 0; k < node.arity; ++k) {
      const NodeIndex operand = node.operands[k];
      instruction.operands[k] = reads_word(i, operand) ? word_slot(nodes_[operand].index) : slots_[operand];
      const bool last_use = !reads_word(i, operand) && --uses_[operand] == 0;
      if (last_use && slots_[operand] >= kernel_.inputs + kernel_.words) free_.push_back(slots_[operand]);
    }
    // Operands that an opcode does not use may still be loaded, so they must be somewhere.
    std::fill(instruction.operands.begin() + node.arity, instruction.operands.end(), instruction.operands[0]);
    instruction.out = slots_[i] = is_remember(i)                    ? word_slot(node.index)
                                  : node.opcode > Opcode::kRemember ? 0
                                                                    : new_register();
    for (int k = 0; k < dsp::state_words(node.opcode); ++k)
      out_.changing_words_.push_back(static_cast<std::uint16_t>(node.index + k));

    if (node.opcode == Opcode::kSteadySine && kernel_.recurrent && magnified_[i]) {
      // This sine must be the same to the last bit whether the voice runs alone or among others.
      instruction.opcode = Opcode::kSteadyPhase;
      out_.code_.push_back(instruction);
      instruction = {Opcode::kSineAt, instruction.out, {instruction.out}};
    } else if (node.opcode == Opcode::kSteadySine) {
      instruction.table = static_cast<std::uint16_t>(out_.table_states_.size());
      out_.table_states_.push_back(node.index);
    }
    out_.code_.push_back(instruction);
  }

  const Vector<Node>& nodes_;
  CompiledKernel& out_;
  dsp::Kernel& kernel_;
  Vector<bool> in_loop_;
  Vector<bool> magnified_;
  Vector<int> uses_;  // of its register, still to come
  Vector<dsp::Slot> slots_;
  Vector<dsp::Slot> free_;
};

CompiledKernel::CompiledKernel(const Graph& graph) : hash_(graph.hash), workshop_(&Workshop::current()) {
  const Scheduler scheduler(graph, *this);
  scratch_bytes_ = dsp::scratch_bytes(kernel_);
}

engine::Ref<const CompiledKernel> CompiledKernel::of(const Graph& graph) {
  auto& kernels = Workshop::current().kernels;
  engine::Ref<const CompiledKernel>& place = kernels[graph.hash % kernels.size()];
  if (!place || place->hash_ != graph.hash) place = engine::make<CompiledKernel>(graph);
  return place;
}

void CompiledKernel::reserve_scratch() const {
  if (scratch_bytes_ <= workshop_->bytes_a_member) return;
  dsp::Crew* crew = engine::runtime().crew;
  if (crew != nullptr) crew->finish_all();
  workshop_->bytes_a_member = scratch_bytes_;
  workshop_->scratch = Vector<std::byte>(scratch_bytes_ * (crew != nullptr ? crew->size() : 1));
}

void CompiledKernel::run_into(const engine::Block& sum, std::span<const dsp::Voice> voices, int frames,
                              int member, dsp::Trouble& trouble) const {
  const std::array<void*, 2> targets{sum.singles(0), sum.channels() > 1 ? sum.singles(1) : nullptr};
  for (void* target : targets) {
    if (target != nullptr) std::memset(target, 0, frames * (kernel_.exact ? sizeof(double) : sizeof(float)));
  }
  dsp::run({&kernel_, voices, frames, targets, true, scratch(member)}, trouble);
}

std::byte* CompiledKernel::scratch(int member) const {
  return workshop_->scratch.data() + member * workshop_->bytes_a_member;
}

}  // namespace runnel::ops
