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

  static HWY_INLINE V divisor(V above, V below, V damping) {
    return hn::MulAdd(hn::MulAdd(damping, above, below), below, hn::Mul(above, above));
  }

  struct TwoPole {
    V keep;
    V cross;
    V through;

    HWY_INLINE TwoPole(V angle, V damping) {
      const auto [above, below] = tangent(angle);
      const V scale = hn::Div(hn::Set(d, 1), divisor(above, below, damping));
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

  /// With a new cutoff for every sample, sharing the one division between the two outputs saves a quarter
  /// of the work. The chain from sample to sample is longer, so the columns advance together.
  template <std::size_t kColumns>
  static void swept_lowpass(const Tile<float>& tile, const Instruction& instruction) {
    constexpr std::size_t kWidth = kColumns * hn::MaxLanes(d);
    const float* in = tile.slots[instruction.operands[0]].data;
    const float* angles = tile.slots[instruction.operands[1]].data;
    const float* dampings = tile.slots[instruction.operands[2]].data;
    float* out = tile.slots[instruction.out].data;
    float* words = tile.words + instruction.state * kWidth;
    V state[2 * kColumns];
#pragma GCC unroll 8
    for (std::size_t k = 0; k < 2 * kColumns; ++k) state[k] = hn::LoadU(d, words + k * hn::MaxLanes(d));
    for (std::size_t row = tile.begin, end = tile.end; row < end; row += kWidth) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < kColumns; ++k) {
        const std::size_t column = k * hn::MaxLanes(d);
        const auto [above, below] = tangent(hn::LoadU(d, angles + row + column));
        const V scale = hn::Div(hn::Set(d, 1), divisor(above, below, hn::LoadU(d, dampings + column)));
        const V distance = hn::Sub(hn::LoadU(d, in + row + column), state[kColumns + k]);
        const V shared = hn::Mul(hn::MulAdd(above, distance, hn::Mul(below, state[k])), scale);
        const V low = hn::MulAdd(above, shared, state[kColumns + k]);
        state[k] = hn::MulSub(hn::Add(below, below), shared, state[k]);
        state[kColumns + k] = hn::MulAdd(above, shared, low);
        hn::StoreU(low, d, out + row + column);
      }
    }
#pragma GCC unroll 8
    for (std::size_t k = 0; k < 2 * kColumns; ++k)
      hn::StoreU(hn::IfThenElseZero(hn::IsFinite(state[k]), state[k]), d, words + k * hn::MaxLanes(d));
  }

  static bool runs_as_swept_lowpass(const Tile<float>& tile, const Instruction& instruction) {
    const auto varies = [&](std::size_t k) { return !tile.slots[instruction.operands[k]].is_constant(); };
    if (hn::MaxLanes(d) == 1 || tile.width < 2 * hn::MaxLanes(d) || !varies(0) || !varies(1) || varies(2))
      return false;
    (tile.width == 2 * hn::MaxLanes(d) ? swept_lowpass<2> : swept_lowpass<4>)(tile, instruction);
    return true;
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
        if (runs_as_swept_lowpass(tile, instruction)) return;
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
