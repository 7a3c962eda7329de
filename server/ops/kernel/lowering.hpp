#pragma once

#include <initializer_list>
#include <optional>

#include "server/engine/applied.hpp"
#include "server/ops/kernel/graph.hpp"
#include "server/ops/kernel/kernel_voice.hpp"

namespace runnel::ops {

/// A value inside a kernel: a constant, or a constant times a node. Keeping the factor apart lets gains
/// fold into each other, into sums, and into the final mix.
struct Term {
  static constexpr int kNoNode = -1;

  Term(double constant = 0) : factor(constant) {}
  Term(int of_node, double times) : factor(times), node(of_node) {}
  bool is_constant() const { return node == kNoNode; }

  double factor;
  int node = kNoNode;
};

/// A level, and the exact frame at which a line reaches it, counted from the stream's origin.
struct Corner {
  double frame;
  double level;
};

/// Turns a stream into one voice of a kernel when it starts to play. It follows the values that the piece
/// has built, not its text, so it makes no difference how the voice was written. A part that cannot be
/// computed in the kernel becomes an input of it.
class Lowering {
 public:
  /// An oscillator's position and speed.
  struct Phase {
    Term phase;
    Term steepness;  // only if asked for
  };

  explicit Lowering(bool exact);

  Term of(const engine::Value& value, const engine::Context& context);
  Term of(const engine::Opening& opening, std::size_t index);

  /// As `of`, but silent after its end rather than ending the voice.
  Term padded(const engine::Value& value, const engine::Context& context);

  /// Folds constants where it can.
  Term apply(dsp::Opcode opcode, std::initializer_list<Term> operands);
  Term add(Term a, Term b);
  Term multiply(Term a, Term b);
  Term divide(Term a, Term b);

  /// Notes the current site as the culprit should the term not be finite.
  Term checked(Term term);

  /// Hz as the angle that filters take, with a warning should it leave their range.
  Term cutoff_angle(Term hz, double rate);

  /// For the frequency in argument `index`, starting `offset` cycles on.
  Phase phase(const engine::Opening& opening, std::size_t index, Term offset, bool with_steepness);
  Term sine(const engine::Opening& opening, std::size_t index, Term offset);
  Term steady_sine(double cycles_per_sample, double phase) {
    return steady(dsp::Opcode::kSteadySine, dsp::SteadyState::at(cycles_per_sample, phase));
  }
  Term shifted(Term phase, Term cycles);
  Term noise(std::uint64_t seed);

  /// Straight lines from the level `first`, with which the voice ends. Nothing if they do not suit a kernel.
  std::optional<Term> lines(double first, std::span<const Corner> corners);

  /// For a stream that turns out not to suit a kernel.
  Term of(engine::Source source, double rate) {
    return input(std::move(source), KernelInput::Use::kSamples, rate);
  }

  /// A loop's last value, and then what it is to be on the next sample.
  Term recall(double initial);
  void remember(Term recalled, Term next);

  /// Makes a stand-in mean `term` until `unbind(mark)`.
  std::size_t bind(const engine::Value& stand_in, Term term);
  void unbind(std::size_t mark) { known_.resize(mark); }

  /// Ends the voice after `frames`, and stops it at the exact frame `stop`, counted from its origin.
  void limit(std::int64_t frames, double stop);

  /// The stream's own formula.
  Term formula_of(engine::Opening& opening);

  /// Whether any stand-in is bound; what depends on one cannot be played by itself.
  bool in_trace() const { return !known_.empty(); }

  engine::Ref<engine::Cursor> finish(Term output);
  engine::Ref<engine::Cursor> finish_stereo(Term left, Term right);

 private:
  /// Either Hz, or steps of phase that an input has made already.
  struct Speed {
    Term term;
    double rate;
    bool is_steps;
  };

  struct Affine {
    Term scaled;
    double offset;
  };

  struct Known {
    const engine::Stream* stream;
    Term term;
  };

  Term lower(engine::Ref<const engine::Stream> stream, const engine::Context& context);
  bool can_fuse(const engine::Stream& stream, const engine::Context& context) const;
  Term input(engine::Source source, KernelInput::Use use, double rate);
  Speed speed(const engine::Opening& opening, std::size_t index);
  Phase phase(Speed moving, Term offset, bool with_steepness);
  Term running(Speed moving, dsp::Opcode swept, bool needs_steps, Term& steps);
  bool take_affine(Term term, Affine& out);
  Term steady(dsp::Opcode opcode, const dsp::SteadyState& state);
  Term to_phase(Term term, double cycles_a_unit);
  Term from_bits(std::uint32_t bits);
  Term emit(dsp::Opcode opcode, std::initializer_list<Term> operands, int index = -1);
  void keep(std::uint16_t first, int count, bool by_subject);
  NodeIndex node_of(Term term);
  NodeIndex push(const Node& node);
  std::uint16_t new_words(int count);
  std::uint16_t new_word(double value);
  engine::Ref<engine::Cursor> finish(std::array<Term, 2> outputs, bool stereo);

  Graph graph_;
  KernelVoice voice_;
  engine::Vector<Known> known_;
  const engine::Opening* lowering_ = nullptr;  // the innermost
  double last_offset_ = 0;                     // of the newest multiply-add, before it was rounded to a word
  int fused_ = 0;
};

/// Plays a stream that has a `lower` as a kernel.
engine::Ref<engine::Cursor> open_kernel(engine::Opening& opening);

/// The whole implementation of an operation on sound that `kLower` describes.
template <Term (*kLower)(Lowering&, engine::Opening&), engine::Ends kEnds = engine::Ends::kWithInputs>
engine::Value formula(const engine::Call& call) {
  static constexpr engine::Recipe kRecipe{.open = open_kernel, .lower = kLower};
  return apply_recipe(call, kRecipe, engine::Holds::kSound, kEnds);
}

/// Whether a stream whose `lower` is set can use it. Some can only for certain arguments.
bool is_formula(const engine::Stream& stream);

}  // namespace runnel::ops
