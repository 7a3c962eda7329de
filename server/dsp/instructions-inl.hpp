// Runs one instruction on a tile.
// Highway includes this once for each instruction set.
#if defined(RUNNEL_DSP_INSTRUCTIONS) == defined(HWY_TARGET_TOGGLE)
#ifdef RUNNEL_DSP_INSTRUCTIONS
#undef RUNNEL_DSP_INSTRUCTIONS
#else
#define RUNNEL_DSP_INSTRUCTIONS
#endif

#include "server/dsp/filters-inl.hpp"
#include "server/dsp/lines-inl.hpp"
#include "server/dsp/oscillators-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace runnel::dsp::HWY_NAMESPACE {

template <class D, class Passes>
void check(D d, const Tile<hn::TFromD<D>>& tile, const Instruction& instruction, std::size_t end,
           double& trouble, Passes passes) {
  const auto value = tile.slots[instruction.operands[0]];
  for (std::size_t i = tile.begin; i < end && trouble < 0; i += hn::MaxLanes(d)) {
    const auto passing = passes(hn::LoadU(d, value.at(i)));
    if (HWY_LIKELY(hn::AllTrue(d, passing))) continue;
    const std::size_t culprit = i + hn::FindFirstTrue(d, hn::Not(passing));
    if (culprit < end) trouble = *tile.slots[instruction.operands[1]].at(culprit);
  }
}

/// A quick look, which may be misled by the lanes past the end.
template <class D>
HWY_INLINE bool all_finite(D d, const Tile<hn::TFromD<D>>& tile, Operand<hn::TFromD<D>> value) {
  // Zero times anything but an infinity or a NaN is zero, of either sign.
  auto zeros = hn::Zero(d);
#pragma GCC unroll 4
  for (std::size_t i = tile.begin, end = tile.end; i < end; i += hn::MaxLanes(d))
    zeros = hn::Or(zeros, hn::Mul(hn::LoadU(d, value.at(i)), hn::Zero(d)));
  return hn::AllTrue(d, hn::Eq(zeros, hn::Zero(d)));
}

/// By the standard library, so that exact streams agree with the same sums done on numbers.
template <class T>
void by_library(const Tile<T>& tile, const Instruction& instruction) {
  const Operand<T> a = tile.slots[instruction.operands[0]];
  const Operand<T> b = tile.slots[instruction.operands[1]];
  for (std::size_t i = tile.begin; i < tile.end; ++i)
    tile.slots[instruction.out].data[i] = evaluate(instruction.opcode, *a.at(i), *b.at(i));
}

/// What is too long to be worth inlining into a loop that runs it one sample at a time.
template <class D>
HWY_NOINLINE void execute_long(D d, const Tile<hn::TFromD<D>>& tile, const Instruction& instruction) {
  using V = hn::Vec<D>;
  const Opcode opcode = instruction.opcode;
  if (opcode == Opcode::kCheckFinite) {
    if (all_finite(d, tile, tile.slots[instruction.operands[0]])) return;
    return check(d, tile, instruction, tile.end, tile.trouble->not_finite,
                 [](V x) HWY_ATTR { return hn::IsFinite(x); });
  }
  if (opcode == Opcode::kCheckAngle) {
    return check(d, tile, instruction, tile.begin + tile.width, tile.trouble->cutoff, [d](V x) HWY_ATTR {
      return hn::And(hn::Ge(x, hn::Zero(d)), hn::Le(x, hn::Set(d, 1.5708F)));
    });
  }
  if (opcode == Opcode::kModulo)
    return map<2>(d, tile, instruction, [d](V a, V b) HWY_ATTR { return modulo(d, a, b); });
  if (opcode == Opcode::kCos) return map<1>(d, tile, instruction, [d](V a) HWY_ATTR { return cosine(d, a); });
  if (opcode == Opcode::kTanh)
    return map<1>(d, tile, instruction, [d](V a) HWY_ATTR { return hyperbolic_tangent(d, a); });
  if (opcode == Opcode::kExp)
    return map<1>(d, tile, instruction, [d](V a) HWY_ATTR { return exponential(d, a); });
  if constexpr (!kIsSingle<D>) {
    by_library(tile, instruction);
  } else if (opcode == Opcode::kPower) {
    map<2>(d, tile, instruction, [d](V a, V b) HWY_ATTR { return power(d, a, b); });
  } else if (opcode == Opcode::kLog) {
    map<1>(d, tile, instruction, [d](V a) HWY_ATTR { return logarithm(d, a); });
  } else if (opcode == Opcode::kLines) {
    Lines<D>::execute(tile, instruction);
  } else if (is_recurrence(opcode)) {
    Filters<D>::execute(tile, instruction);
  } else {
    Oscillators<D>::execute(tile, instruction);
  }
}

/// `kInLoop` leaves out what pays only on more than one sample.
template <bool kInLoop, class D>
HWY_INLINE void execute(D d, const Tile<hn::TFromD<D>>& tile, const Instruction& instruction) {
  using V = hn::Vec<D>;
  const auto add = [](V a, V b) HWY_ATTR { return hn::Add(a, b); };
  const auto multiply = [](V a, V b) HWY_ATTR { return hn::Mul(a, b); };
  const auto multiply_add = [](V a, V b, V c) HWY_ATTR { return hn::MulAdd(a, b, c); };
  const auto truth = [d](auto mask) HWY_ATTR { return hn::IfThenElseZero(mask, hn::Set(d, 1)); };
  if constexpr (!kInLoop) {
    if (instruction.opcode == Opcode::kAdd) return map_often<2>(d, tile, instruction, add);
    if (instruction.opcode == Opcode::kMultiply) return map_often<2>(d, tile, instruction, multiply);
    if (instruction.opcode == Opcode::kMultiplyAdd) return map_often<3>(d, tile, instruction, multiply_add);
  }
  switch (instruction.opcode) {
    case Opcode::kCopy:
      return map<1>(d, tile, instruction, [](V a) HWY_ATTR { return a; });
    case Opcode::kAdd:
      return map<2>(d, tile, instruction, add);
    case Opcode::kMultiply:
      return map<2>(d, tile, instruction, multiply);
    case Opcode::kMultiplyAdd:
      return map<3>(d, tile, instruction, multiply_add);
    case Opcode::kDivide:
      return map<2>(d, tile, instruction, [](V a, V b) HWY_ATTR { return hn::Div(a, b); });
    case Opcode::kMinimum:
      return map<2>(d, tile, instruction, [](V a, V b) HWY_ATTR { return hn::Min(a, b); });
    case Opcode::kMaximum:
      return map<2>(d, tile, instruction, [](V a, V b) HWY_ATTR { return hn::Max(a, b); });
    case Opcode::kAbsolute:
      return map<1>(d, tile, instruction, [](V a) HWY_ATTR { return hn::Abs(a); });
    case Opcode::kFloor:
      return map<1>(d, tile, instruction, [](V a) HWY_ATTR { return hn::Floor(a); });
    case Opcode::kRound:
      return map<1>(d, tile, instruction, [d](V a) HWY_ATTR { return rounded(d, a); });
    case Opcode::kSquareRoot:
      return map<1>(d, tile, instruction, [](V a) HWY_ATTR { return hn::Sqrt(a); });
    case Opcode::kSin:
      return map<1>(d, tile, instruction, [d](V a) HWY_ATTR { return sine(d, a); });
    case Opcode::kLess:
      return map<2>(d, tile, instruction, [&](V a, V b) HWY_ATTR { return truth(hn::Lt(a, b)); });
    case Opcode::kLessOrEqual:
      return map<2>(d, tile, instruction, [&](V a, V b) HWY_ATTR { return truth(hn::Le(a, b)); });
    case Opcode::kEqual:
      return map<2>(d, tile, instruction, [&](V a, V b) HWY_ATTR { return truth(hn::Eq(a, b)); });
    case Opcode::kSelect:
      return map<3>(d, tile, instruction,
                    [d](V a, V b, V c) HWY_ATTR { return hn::IfThenElse(hn::Eq(a, hn::Zero(d)), c, b); });
    case Opcode::kRemember: {
      const auto word = tile.slots[instruction.out];
      const auto value = tile.slots[instruction.operands[0]];
      for (std::size_t i = tile.begin; i < tile.end; i += hn::MaxLanes(d))
        hn::StoreU(hn::LoadU(d, value.at(i)), d, word.at(i));
      return;
    }
    default:
      if constexpr (!kInLoop) return execute_long(d, tile, instruction);
      return execute_long(d, Tile(tile), instruction);  // a copy, so that the tile can stay in registers
  }
}

}  // namespace runnel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
