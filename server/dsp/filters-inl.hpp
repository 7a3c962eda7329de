// The instructions that are recurrences.
// Highway includes this once for each instruction set.
#if defined(RUNNEL_DSP_FILTERS) == defined(HWY_TARGET_TOGGLE)
#ifdef RUNNEL_DSP_FILTERS
#undef RUNNEL_DSP_FILTERS
#else
#define RUNNEL_DSP_FILTERS
#endif

#include "server/dsp/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace runnel::dsp::HWY_NAMESPACE {

/// The resonant filters integrate by the trapezoid rule, which keeps them stable however fast they are swept.
template <class D>
struct Filters {
  using V = hn::Vec<D>;
  static constexpr D d{};

  struct Ratio {
    V above;
    V below;
  };

  /// The tangent of a cutoff angle that is held just inside its range, as a Pade approximant. It is left
  /// undivided so that a filter needs only one division.
  static HWY_INLINE Ratio tangent(V angle) {
    const V x = hn::Min(hn::Max(angle, hn::Set(d, 1e-6F)), hn::Set(d, 1.56F));
    const V square = hn::Mul(x, x);
    return {hn::Mul(x, hn::MulAdd(hn::Sub(square, hn::Set(d, 105)), square, hn::Set(d, 945))),
            hn::MulAdd(hn::MulSub(square, hn::Set(d, 15), hn::Set(d, 420)), square, hn::Set(d, 945))};
  }

  struct TwoPole {
    V keep;
    V cross;
    V through;

    HWY_INLINE TwoPole(V angle, V damping) {
      const auto [above, below] = tangent(angle);
      const V scale =
          hn::Div(hn::Set(d, 1), hn::MulAdd(hn::MulAdd(damping, above, below), below, hn::Mul(above, above)));
      const V scaled_below = hn::Mul(below, scale);
      keep = hn::Mul(below, scaled_below);
      cross = hn::Mul(above, scaled_below);
      through = hn::Mul(hn::Mul(above, above), scale);
    }

    /// Gives the low output, and leaves the band output in `band`.
    HWY_INLINE V step(V* state, V x, V& band) const {
      const V distance = hn::Sub(x, state[1]);
      band = hn::MulAdd(cross, distance, hn::Mul(keep, state[0]));
      const V low = hn::MulAdd(through, distance, hn::MulAdd(cross, state[0], state[1]));
      state[0] = hn::MulSub(band, hn::Set(d, 2), state[0]);
      state[1] = hn::MulSub(low, hn::Set(d, 2), state[1]);
      return low;
    }
  };

  /// The tangent, `gain`, and 1 / (1 + gain * (gain + damping)), `keep`, from their Taylor series about the
  /// middle of a tile's cutoffs. Within kReach the terms left out are below the rounding of a float, so a
  /// slow sweep is as exact as a fast one, at half the cost.
  struct Nearby {
    static constexpr float kReach = 0.002F;
    V centre;
    V gains[3];
    V keeps[3];

    /// False if the cutoffs lie too far apart, or where the series converge slowly.
    HWY_INLINE bool fit(V lowest, V highest, V damping) {
      const V one = hn::Set(d, 1);
      const auto near =
          hn::And(hn::Le(hn::Sub(highest, lowest), hn::Set(d, 2 * kReach)), hn::Le(damping, hn::Set(d, 2)));
      centre = hn::Mul(hn::Add(lowest, highest), hn::Set(d, 0.5F));
      const auto [above, below] = tangent(centre);
      gains[0] = hn::Div(above, below);
      keeps[0] = hn::Div(one, hn::MulAdd(hn::Add(gains[0], damping), gains[0], one));
      gains[1] = hn::MulAdd(gains[0], gains[0], one);
      gains[2] = hn::Mul(gains[0], gains[1]);
      const V slope = hn::MulAdd(gains[0], hn::Set(d, 2), damping);
      const V first = hn::Mul(hn::Mul(slope, gains[1]), keeps[0]);
      const V second = hn::Mul(hn::MulAdd(slope, gains[2], hn::Mul(gains[1], gains[1])), keeps[0]);
      keeps[1] = hn::Neg(hn::Mul(first, keeps[0]));
      keeps[2] = hn::Mul(hn::MulSub(first, first, second), keeps[0]);
      return hn::AllTrue(
          d, hn::And(near, hn::And(hn::Ge(lowest, hn::Set(d, kReach)), hn::Le(highest, hn::Set(d, 0.8F)))));
    }

    HWY_INLINE void at(V angle, V& gain, V& keep) const {
      const V away = hn::Sub(angle, centre);
      gain = hn::MulAdd(hn::MulAdd(gains[2], away, gains[1]), away, gains[0]);
      keep = hn::MulAdd(hn::MulAdd(keeps[2], away, keeps[1]), away, keeps[0]);
    }
  };

  /// The chain from sample to sample is long, so the columns advance together.
  template <std::size_t kColumns>
  static HWY_INLINE void sweep(const Tile<float>& tile, const Instruction& instruction,
                               const Nearby* coefficients) {
    constexpr std::size_t kWidth = kColumns * hn::MaxLanes(d);
    const float* in = tile.slots[instruction.operands[0]].data;
    const float* angles = tile.slots[instruction.operands[1]].data;
    float* out = tile.slots[instruction.out].data;
    float* words = tile.words + instruction.state * kWidth;
    V state[2 * kColumns];
#pragma GCC unroll 8
    for (std::size_t k = 0; k < 2 * kColumns; ++k) state[k] = hn::LoadU(d, words + k * hn::MaxLanes(d));
    for (std::size_t row = tile.begin, end = tile.end; row < end; row += kWidth) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < kColumns; ++k) {
        const std::size_t i = row + k * hn::MaxLanes(d);
        V gain;
        V keep;
        coefficients[k].at(hn::LoadU(d, angles + i), gain, keep);
        const V band =
            hn::Mul(hn::MulAdd(gain, hn::Sub(hn::LoadU(d, in + i), state[kColumns + k]), state[k]), keep);
        const V low = hn::MulAdd(gain, band, state[kColumns + k]);
        state[k] = hn::MulSub(band, hn::Set(d, 2), state[k]);
        state[kColumns + k] = hn::MulAdd(gain, band, low);
        hn::StoreU(low, d, out + i);
      }
    }
#pragma GCC unroll 8
    for (std::size_t k = 0; k < 2 * kColumns; ++k)
      hn::StoreU(hn::IfThenElseZero(hn::IsFinite(state[k]), state[k]), d, words + k * hn::MaxLanes(d));
  }

  template <std::size_t kColumns>
  static bool slow_sweep(const Tile<float>& tile, const Instruction& instruction) {
    const float* angles = tile.slots[instruction.operands[1]].data;
    const float* dampings = tile.slots[instruction.operands[2]].data;
    V lowest[kColumns];
    V highest[kColumns];
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kColumns; ++k)
      lowest[k] = highest[k] = hn::LoadU(d, angles + k * hn::MaxLanes(d));
    for (std::size_t row = tile.width; row < tile.end; row += kColumns * hn::MaxLanes(d)) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < kColumns; ++k) {
        const V angle = hn::LoadU(d, angles + row + k * hn::MaxLanes(d));
        lowest[k] = hn::Min(lowest[k], angle);
        highest[k] = hn::Max(highest[k], angle);
      }
    }
    Nearby nearby[kColumns];
    bool slow = true;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kColumns; ++k)
      slow &= nearby[k].fit(lowest[k], highest[k], hn::LoadU(d, dampings + k * hn::MaxLanes(d)));
    if (slow) sweep<kColumns>(tile, instruction, nearby);
    return slow;
  }

  static bool runs_as_slow_sweep(const Tile<float>& tile, const Instruction& instruction) {
    const auto varies = [&](std::size_t k) { return !tile.slots[instruction.operands[k]].is_constant(); };
    const bool whole_tile = tile.begin == 0 && tile.end > tile.width;
    if (hn::MaxLanes(d) == 1 || !whole_tile || tile.width < 2 * hn::MaxLanes(d) || !varies(0) || !varies(1) ||
        varies(2))
      return false;
    return tile.width == 2 * hn::MaxLanes(d) ? slow_sweep<2>(tile, instruction)
                                             : slow_sweep<4>(tile, instruction);
  }

  template <bool kLowOnly, bool kFixed>
  static void two_pole(const Tile<float>& tile, const Instruction& instruction) {
    std::array<Operand<float>, kMaxOperands> in{};
    for (std::size_t k = 0; k < (kLowOnly ? 3 : kMaxOperands); ++k)
      in[k] = tile.slots[instruction.operands[k]];
    const auto read = [in](std::size_t k, std::size_t i) HWY_ATTR { return hn::LoadU(d, in[k].at(i)); };
    recur<2>(d, tile, instruction, [&](std::size_t column) HWY_ATTR {
      return [&read, fixed = TwoPole(read(1, column), read(2, column))](V* state, std::size_t i) HWY_ATTR {
        const V x = read(0, i);
        V band;
        const V low = (kFixed ? fixed : TwoPole(read(1, i), read(2, i))).step(state, x, band);
        if (kLowOnly) return low;
        band = hn::Mul(band, read(2, i));
        const V high = hn::Sub(hn::Sub(x, band), low);
        return hn::MulAdd(high, read(3, i), hn::MulAdd(band, read(4, i), hn::Mul(low, read(5, i))));
      };
    });
  }

  /// Four one-pole stages, with the loop round them solved rather than delayed.
  static HWY_INLINE V ladder_step(V* state, V x, V angle, V feedback) {
    const auto [above, below] = tangent(angle);
    const V one = hn::Set(d, 1);
    const V gain = hn::Div(above, hn::Add(above, below));
    const V held =
        hn::MulAdd(hn::MulAdd(hn::MulAdd(state[0], gain, state[1]), gain, state[2]), gain, state[3]);
    const V square = hn::Mul(gain, gain);
    const V loop = hn::Div(one, hn::MulAdd(feedback, hn::Mul(square, square), one));
    V y = hn::Mul(hn::NegMulAdd(hn::Mul(feedback, hn::Sub(one, gain)), held, x), loop);
#pragma GCC unroll 4
    for (int stage = 0; stage < 4; ++stage) {
      y = hn::MulAdd(hn::Sub(y, state[stage]), gain, state[stage]);
      state[stage] = hn::MulSub(y, hn::Set(d, 2), state[stage]);
    }
    return y;
  }

  template <std::size_t kWords, class Step>
  static HWY_INLINE void simple(const Tile<float>& tile, const Instruction& instruction, Step step) {
    const std::array in{tile.slots[instruction.operands[0]], tile.slots[instruction.operands[1]],
                        tile.slots[instruction.operands[2]]};
    recur<kWords>(d, tile, instruction, [&](std::size_t /*column*/) HWY_ATTR {
      return [&](V* state, std::size_t i) HWY_ATTR {
        return step(state, hn::LoadU(d, in[0].at(i)), hn::LoadU(d, in[1].at(i)), hn::LoadU(d, in[2].at(i)));
      };
    });
  }

  static void execute(const Tile<float>& tile, const Instruction& instruction) {
    const bool fixed = tile.slots[instruction.operands[1]].is_constant() &&
                       tile.slots[instruction.operands[2]].is_constant();
    switch (instruction.opcode) {
      case Opcode::kLag:
        return simple<1>(tile, instruction, [](V* y, V x, V share, V /*unused*/) HWY_ATTR {
          return *y = hn::MulAdd(hn::Sub(x, *y), share, *y);
        });
      case Opcode::kFollow:
        return simple<1>(tile, instruction, [](V* y, V x, V rising, V falling) HWY_ATTR {
          return *y = hn::MulAdd(hn::Sub(x, *y), hn::IfThenElse(hn::Gt(x, *y), rising, falling), *y);
        });
      case Opcode::kLowpass:
        if (runs_as_slow_sweep(tile, instruction)) return;
        return fixed ? two_pole<true, true>(tile, instruction) : two_pole<true, false>(tile, instruction);
      case Opcode::kTwoPole:
        return fixed ? two_pole<false, true>(tile, instruction) : two_pole<false, false>(tile, instruction);
      default:
        return simple<4>(tile, instruction, [](V* state, V x, V angle, V feedback) HWY_ATTR {
          return ladder_step(state, x, angle, feedback);
        });
    }
  }
};

}  // namespace runnel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
