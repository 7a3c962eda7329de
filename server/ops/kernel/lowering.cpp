#include "server/ops/kernel/lowering.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <numbers>

#include "server/engine/stateful.hpp"
#include "server/ops/kernel/placed.hpp"

namespace runnel::ops {

using namespace engine;
using dsp::Opcode;

namespace {

/// Beyond this many operations, parts become kernels of their own, which keeps registers in the cache.
constexpr int kMaxFused = 48;

}  // namespace

bool is_formula(const Stream& stream) {
  return stream.applied() != nullptr && stream.applied()->recipe.lower != nullptr;
}

Lowering::Lowering(bool exact) {
  graph_.exact = exact;
  graph_.hash = exact ? 1 : 0;
  graph_.nodes.reserve(16);
  voice_.words.reserve(128);
}

Term Lowering::of(const Opening& opening, std::size_t index) {
  return opening[index].is(Kind::kNumber) ? opening[index].number()
                                          : of(opening[index], opening.context_for(index));
}

Term Lowering::of(const Value& value, const Context& context) {
  if (value.is_numeric() || value.is(Kind::kBoolean)) return value.number();
  if (!descend() || !spend()) return 0;
  Ref<const Stream> stream = to_stream(value);
  if (stream->shape != Stream::Shape::kWrapper) return lower(std::move(stream), context);
  Context inner = context;
  stream = unwrapped(std::move(stream), inner);
  return lower(std::move(stream), inner);
}

Term Lowering::lower(Ref<const Stream> stream, const Context& context) {
  if (const Value* constant = stream->constant(); constant != nullptr && constant->is_numeric())
    return constant->number();
  const bool traced = in_trace() && (stream->traits & kTraced) != 0;
  for (const Known* known = known_.end(); traced && known-- != known_.begin();) {
    if (known->stream == stream.get()) return known->term;
  }
  if (!is_formula(*stream) || (!traced && !can_fuse(*stream, context))) {
    return input(Source(std::move(stream), context), KernelInput::Use::kSamples, context.rate);
  }
  ++fused_;
  const AtSite at_site(stream->site);
  Opening opening(*stream->applied(), context);
  const Term term = formula_of(opening);
  if (opening.empty) limit(0, 0);
  if (traced && (stream->traits & kChance) == 0) known_.push_back({stream.get(), term});
  return term;
}

Term Lowering::formula_of(Opening& opening) {
  const Scoped<const Opening*> innermost(lowering_, &opening);
  return opening.stream.recipe.lower(*this, opening);
}

/// A filter is known by what it filters, so that a new cutoff does not empty it.
void Lowering::keep(std::uint16_t first, int count, bool by_subject) {
  if (!Stateful::wanted() || (lowering_->stream.traits & kPerforms) != 0) return;
  const Call& call = lowering_->call;
  const Identity known_by = by_subject && !call.empty() ? identify(call[call.operation.subject(call)])
                                                        : lowering_->stream.identify();
  voice_.kept.push_back(
      {Stateful::key_for(*lowering_, known_by.content), first, static_cast<std::uint16_t>(count)});
}

bool Lowering::can_fuse(const Stream& stream, const Context& context) const {
  const bool suits = graph_.exact ? stream.element != Element::kSound : stream.element >= Element::kSmooth;
  return suits && fused_ < kMaxFused && frame_at(context.start) == context.origin;
}

Term Lowering::padded(const Value& value, const Context& context) {
  return is_endless(value) ? of(value, context)
                           : input(Source(value, context), KernelInput::Use::kPadded, context.rate);
}

Term Lowering::input(Source source, KernelInput::Use use, double rate) {
  voice_.inputs.push_back({std::move(source), use, 1 / rate});
  return {push({.role = Node::Role::kInput, .index = static_cast<std::uint16_t>(graph_.inputs++)}), 1};
}

NodeIndex Lowering::push(const Node& node) {
  std::uint64_t shape = (std::uint64_t{node.index} * 256 + static_cast<std::uint8_t>(node.role)) * 256 +
                        static_cast<std::uint8_t>(node.opcode);
  for (const NodeIndex operand : std::span(node.operands).first(node.arity))
    shape = shape * kGoldenStep + operand + 1;
  graph_.hash = hash_pair(graph_.hash, shape);
  graph_.nodes.push_back(node);
  constexpr std::size_t kMaxNodes = 8000;  // so that slots fit in 16 bits
  if (graph_.nodes.size() > kMaxNodes) fail("this formula is too large: more than ", kMaxNodes, " steps");
  return static_cast<NodeIndex>(graph_.nodes.size() - 1);
}

std::uint16_t Lowering::new_words(int count) {
  graph_.words += count;
  if (count != 0) voice_.words.resize(graph_.words * (graph_.exact ? sizeof(double) : sizeof(float)));
  return static_cast<std::uint16_t>(graph_.words - count);
}

std::uint16_t Lowering::new_word(double value) {
  const std::uint16_t word = new_words(1);
  if (graph_.exact) {
    std::memcpy(voice_.words.end() - sizeof value, &value, sizeof value);
  } else {
    const auto single = static_cast<float>(value);
    std::memcpy(voice_.words.end() - sizeof single, &single, sizeof single);
  }
  return word;
}

NodeIndex Lowering::node_of(Term term) {
  if (term.is_constant()) return push({.role = Node::Role::kConstant, .index = new_word(term.factor)});
  return static_cast<NodeIndex>(
      term.factor == 1 ? term.node : emit(Opcode::kMultiply, {{term.node, 1}, term.factor}).node);
}

Term Lowering::from_bits(std::uint32_t bits) {
  const std::uint16_t word = new_words(1);
  std::memcpy(voice_.words.end() - sizeof bits, &bits, sizeof bits);
  return {push({.role = Node::Role::kConstant, .index = word}), 1};
}

Term Lowering::emit(Opcode opcode, std::initializer_list<Term> operands, int index) {
  Node node{.opcode = opcode};
  for (const Term operand : operands) {
    node.operands[node.arity] = node_of(operand);
    node.looped = node.looped || graph_.nodes[node.operands[node.arity]].looped;
    ++node.arity;
  }
  node.index = index >= 0 ? static_cast<std::uint16_t>(index) : new_words(dsp::state_words(opcode));
  node.looped = node.looped || opcode == Opcode::kRemember;
  if (const int words = dsp::state_words(opcode); words > 0) {
    // Of an oscillator, only the phase: its speed may be new.
    keep(node.index, dsp::is_recurrence(opcode) ? words : 1, dsp::is_recurrence(opcode));
  }
  return {push(node), 1};
}

Term Lowering::apply(Opcode opcode, std::initializer_list<Term> operands) {
  std::array<double, 3> constants{};
  std::size_t count = 0;
  for (const Term operand : operands) {
    if (opcode > Opcode::kSelect || !operand.is_constant()) return emit(opcode, operands);
    constants[count++] = operand.factor;
  }
  return dsp::evaluate(opcode, constants[0], constants[1], constants[2]);
}

Term Lowering::add(Term a, Term b) {
  if (a.is_constant() && a.factor == 0) return b;
  if (b.is_constant() && b.factor == 0) return a;
  const auto is_scaled = [](Term term) { return !term.is_constant() && term.factor != 1; };
  // Where both are scaled, the one inside a loop gets the fused step, since the loop is what takes time.
  if (!is_scaled(a) || (is_scaled(b) && graph_.nodes[b.node].looped)) std::swap(a, b);
  if (graph_.exact || !is_scaled(a)) return apply(Opcode::kAdd, {a, b});
  last_offset_ = b.factor;
  return emit(Opcode::kMultiplyAdd, {{a.node, 1}, a.factor, b});
}

Term Lowering::multiply(Term a, Term b) {
  if (a.is_constant()) std::swap(a, b);
  if (a.is_constant()) return a.factor * b.factor;
  // Exact streams round each step as numbers do, so their factors are not regrouped.
  if (graph_.exact) return b.is_constant() ? Term(node_of(a), b.factor) : emit(Opcode::kMultiply, {a, b});
  return {b.is_constant() ? a.node : emit(Opcode::kMultiply, {{a.node, 1}, {b.node, 1}}).node,
          a.factor * b.factor};
}

Term Lowering::divide(Term a, Term b) {
  int exponent = 0;
  const bool by_gain =
      b.is_constant() && b.factor != 0 && (!graph_.exact || std::frexp(b.factor, &exponent) == 0.5);
  return by_gain ? multiply(a, 1 / b.factor) : checked(apply(Opcode::kDivide, {a, b}));
}

Term Lowering::checked(Term term) {
  if (!term.is_constant()) emit(Opcode::kCheckFinite, {{term.node, 1}, static_cast<double>(runtime().site)});
  return term;
}

/// If the term is the newest node, and that is a constant times something plus a constant, takes the node
/// back so that the constants can be folded into whatever uses it. Outside a trace nothing else uses it.
bool Lowering::take_affine(Term term, Affine& out) {
  if (term.is_constant()) return false;
  const Node sum = graph_.nodes.back();
  const auto is_newest_constant = [&](std::size_t k) {
    return sum.operands[k] + 4 - k == graph_.nodes.size() &&
           graph_.nodes[sum.operands[k]].role == Node::Role::kConstant;
  };
  if (in_trace() || term.node + 1U != graph_.nodes.size() || sum.opcode != Opcode::kMultiplyAdd ||
      !is_newest_constant(1) || !is_newest_constant(2))
    return false;
  std::array<float, 2> constants{};
  std::memcpy(constants.data(), voice_.words.end() - sizeof constants, sizeof constants);
  out = {{sum.operands[0], constants[0] * term.factor}, last_offset_ * term.factor};
  graph_.nodes.resize(graph_.nodes.size() - 3);
  new_words(-2);
  return true;
}

Term Lowering::cutoff_angle(Term hz, double rate) {
  Term angle = multiply(hz, std::numbers::pi / rate);
  if (angle.is_constant()) {
    if (!(hz.factor >= 0 && hz.factor <= rate / 2)) warn_of_cutoff();
    return angle;
  }
  if (Affine affine{}; take_affine(angle, affine)) angle = add(affine.scaled, affine.offset);
  angle = {node_of(angle), 1};
  emit(Opcode::kCheckAngle, {angle, static_cast<double>(runtime().site)});
  return angle;
}

Term Lowering::to_phase(Term term, double cycles_a_unit) {
  if (term.is_constant())
    return from_bits(static_cast<std::uint32_t>(dsp::to_fixed_point(term.factor * cycles_a_unit) >> 32U));
  const double scale = term.factor * cycles_a_unit * 0x1p32;
  const double high = static_cast<float>(scale);
  return emit(Opcode::kToPhase, {{term.node, 1}, high, scale - high});
}

Lowering::Speed Lowering::speed(const Opening& opening, std::size_t index) {
  const double rate = opening.context.rate;
  Context context = opening.context_for(index);
  const Value hz =
      opening[index].is_numeric() ? opening[index] : unwrapped(to_stream(opening[index]), context);
  // A frequency rounded to 32 bits would drift audibly, so one that has more is turned into steps outside.
  const bool varies = hz.is(Kind::kStream) && hz.as<Stream>().constant() == nullptr;
  if (varies && element_of(hz) != Element::kSound && !(in_trace() && (hz.traits() & kTraced) != 0)) {
    return {input(Source(hz, context), KernelInput::Use::kFrequency, rate), rate, true};
  }
  return {of(hz, context), rate, false};
}

/// `swept` for a carrier under a sine, whose steps cannot overflow; otherwise the phase, and its `steps`.
Term Lowering::running(Speed moving, Opcode swept, bool needs_steps, Term& steps) {
  if (Affine affine{}; !moving.is_steps && !needs_steps && take_affine(moving.term, affine)) {
    const Opcode source = graph_.nodes[affine.scaled.node].opcode;
    const double depth = affine.scaled.factor / moving.rate;
    if ((source == Opcode::kSteadySine || source == Opcode::kSineAt || source == Opcode::kSweptSine) &&
        std::abs(depth) < 0.49) {
      // What is left below one step goes in before rounding, where the sweep keeps it from being lost.
      const std::uint64_t carrier = dsp::to_fixed_point(affine.offset / moving.rate);
      const Term centre = from_bits(static_cast<std::uint32_t>(carrier >> 32U));
      return emit(
          swept,
          {{affine.scaled.node, 1}, depth * 0x1p32, centre, static_cast<std::uint32_t>(carrier) * 0x1p-32});
    }
    moving.term = add(affine.scaled, affine.offset);
  }
  steps = moving.is_steps ? moving.term : to_phase(moving.term, 1 / moving.rate);
  const Term phase = emit(Opcode::kRunningPhase, {steps});
  return swept == Opcode::kSweptSine ? emit(Opcode::kSineAt, {phase}) : phase;
}

Term Lowering::steady(Opcode opcode, const dsp::SteadyState& state) {
  const Term term = emit(opcode, {});
  std::memcpy(voice_.words.end() - sizeof state, &state, sizeof state);
  return term;
}

Term Lowering::shifted(Term phase, Term cycles) {
  return cycles.is_constant() && cycles.factor == 0 ? phase
                                                    : emit(Opcode::kAddPhases, {phase, to_phase(cycles, 1)});
}

Lowering::Phase Lowering::phase(const Opening& opening, std::size_t index, Term offset, bool with_steepness) {
  return phase(speed(opening, index), offset, with_steepness);
}

Lowering::Phase Lowering::phase(Speed moving, Term offset, bool with_steepness) {
  if (moving.term.is_constant()) {
    const auto state = dsp::SteadyState::at(moving.term.factor / moving.rate, 0);
    return {shifted(steady(Opcode::kSteadyPhase, state), offset), dsp::steepness_of(state.increment)};
  }
  Term steps;
  const Term phase = shifted(running(moving, Opcode::kSweptPhase, with_steepness, steps), offset);
  return {phase, with_steepness ? emit(Opcode::kSteepness, {steps}) : Term()};
}

Term Lowering::sine(const Opening& opening, std::size_t index, Term offset) {
  const Speed moving = opening[index].is(Kind::kNumber)
                           ? Speed{opening[index].number(), opening.context.rate, false}
                           : speed(opening, index);
  if (moving.term.is_constant() && offset.is_constant())
    return steady_sine(moving.term.factor / moving.rate, offset.factor);
  if (Term steps; offset.is_constant() && offset.factor == 0)
    return running(moving, Opcode::kSweptSine, false, steps);
  return emit(Opcode::kSineAt, {phase(moving, offset, false).phase});
}

Term Lowering::noise(std::uint64_t seed) {
  // A counter with its own odd step, so that no two voices walk the same path, put through a hash.
  const dsp::SteadyState counter{
      static_cast<std::uint32_t>(seed), 0, static_cast<std::uint32_t>(seed >> 32U) | 1U, 0, 0, 0, 1};
  return emit(Opcode::kNoiseAt, {steady(Opcode::kSteadyPhase, counter)});
}

std::optional<Term> Lowering::lines(double first, std::span<const Corner> corners) {
  constexpr std::size_t kMostCorners = 8;
  constexpr double kLongest = 1 << 30;
  const auto fits = [](const Corner& corner) {
    return corner.frame < kLongest && std::abs(corner.level) < 1e30;
  };
  if (graph_.exact || corners.size() > kMostCorners || !fits({0, first}) ||
      !std::ranges::all_of(corners, fits))
    return std::nullopt;

  const auto count = static_cast<std::int32_t>(corners.size() + 1);
  const std::uint16_t state = new_words(dsp::kLinesHeadWords + dsp::kLineWords * count);
  std::byte* next = voice_.words.data() + (state + 1) * sizeof(float);
  const auto put = [&](auto word) {
    std::memcpy(std::exchange(next, next + sizeof word), &word, sizeof word);
  };
  put(count);
  std::int32_t begin = 0;
  double last = first;
  for (const Corner& corner : corners) {
    const auto end = static_cast<std::int32_t>(std::max<std::int64_t>(frame_at(corner.frame), begin));
    const double slope = end > begin ? (corner.level - first) / (end - begin) : 0;
    if (end > begin) last = corner.level - slope;
    put(std::exchange(begin, end));
    put(static_cast<float>(std::exchange(first, corner.level)));
    put(static_cast<float>(slope));
  }
  put(begin);
  put(static_cast<float>(last));
  limit(begin, corners.back().frame);
  graph_.hash = hash_pair(graph_.hash, corners.size());
  return Term(push({.opcode = Opcode::kLines, .index = state}), 1);
}

Term Lowering::recall(double initial) {
  const std::uint16_t word = new_word(initial);
  keep(word, 1, false);
  return {push({.role = Node::Role::kRecall, .looped = true, .index = word}), 1};
}

void Lowering::remember(Term recalled, Term next) {
  emit(Opcode::kRemember, {next}, graph_.nodes[recalled.node].index);
}

std::size_t Lowering::bind(const Value& stand_in, Term term) {
  known_.push_back({&stand_in.as<Stream>(), term});
  return known_.size() - 1;
}

void Lowering::limit(std::int64_t frames, double stop) {
  voice_.length = std::min(voice_.length, frames);
  voice_.stop = std::min(voice_.stop, stop);
}

Ref<Cursor> Lowering::finish(Term output) {
  const bool only_scales =
      graph_.nodes.size() == 1 && output.node == 0 && voice_.stop == kNever && graph_.inputs == 1;
  if (only_scales) return place(std::move(voice_.inputs[0].source), {.gain = output.factor});
  return finish({output, output}, false);
}

Ref<Cursor> Lowering::finish_stereo(Term left, Term right) { return finish({left, right}, true); }

Ref<Cursor> Lowering::finish(std::array<Term, 2> outputs, bool stereo) {
  for (std::size_t side = 0; side < 2; ++side) {
    if (side == 1 && !stereo) outputs[1] = outputs[0];
    Term& output = outputs[side];
    if (output.is_constant()) output = {node_of(output), 1};
    graph_.outputs[side] = static_cast<NodeIndex>(output.node);
    graph_.hash = hash_pair(graph_.hash, graph_.outputs[side]);
    voice_.gains[side] = output.factor;
  }
  if (failed()) return ended_cursor();
  voice_.stereo = stereo;
  return open_voice(CompiledKernel::of(graph_), std::move(voice_));
}

Ref<Cursor> open_kernel(Opening& opening) {
  Lowering lowering(opening.stream.element != Element::kSound);
  return lowering.finish(lowering.formula_of(opening));
}

}  // namespace runnel::ops
