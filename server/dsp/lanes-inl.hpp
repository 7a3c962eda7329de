// Moves between a row for each voice and a lane for each voice.
// Highway includes this once for each instruction set.
#if defined(RUNNEL_DSP_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef RUNNEL_DSP_LANES
#undef RUNNEL_DSP_LANES
#else
#define RUNNEL_DSP_LANES
#endif

#include "server/dsp/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace runnel::dsp::HWY_NAMESPACE {

/// Each function works on one vector's worth of voices. Rows of lanes lie `width` elements apart.
template <class T>
class Lanes {
 public:
  using D = hn::ScalableTag<T>;
  static constexpr D d{};
  static constexpr std::size_t kLanes = hn::MaxLanes(d);

  /// Element `row` of voice k goes to lane k of that row.
  static HWY_INLINE void gather(const T* const* voices, std::size_t rows, T* lanes, std::size_t width) {
    std::size_t row = 0;
#if HWY_TARGET != HWY_SCALAR
    if constexpr (kIsSingle<D>) {
      for (; row + 4 <= rows; row += 4) {
        transpose([&](std::size_t k) HWY_ATTR { return load_fours(d, voices + k, row); },
                  [&](std::size_t k, V v) HWY_ATTR { hn::Store(v, d, lanes + (row + k) * width); });
      }
    }
#endif
    for (; row < rows; ++row) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) lanes[row * width + lane] = voices[lane][row];
    }
  }

  /// The opposite of `gather`.
  static HWY_INLINE void scatter(T* const* voices, std::size_t rows, const T* lanes, std::size_t width) {
    std::size_t row = 0;
#if HWY_TARGET != HWY_SCALAR
    if constexpr (kIsSingle<D>) {
      for (; row + 4 <= rows; row += 4) {
        transpose([&](std::size_t k) HWY_ATTR { return hn::Load(d, lanes + (row + k) * width); },
                  [&](std::size_t k, V v) HWY_ATTR { store_fours(v, d, voices + k, row); });
      }
    }
#endif
    for (; row < rows; ++row) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) voices[lane][row] = lanes[row * width + lane];
    }
  }

  /// Adds the sum of each row's lanes, times their gains, to `to`. `rows` is a multiple of kLanes.
  template <bool kSomeIdle>
  static void sum(Operand<T> from, const T* gains, std::size_t width, std::size_t rows, T* to) {
    (width == kLanes       ? sum_columns<1, kSomeIdle>
     : width == 2 * kLanes ? sum_columns<2, kSomeIdle>
                           : sum_columns<4, kSomeIdle>)(from, gains, rows, to);
  }

 private:
  using V = hn::Vec<D>;

#if HWY_TARGET != HWY_SCALAR
  /// Four elements from every fourth voice, side by side.
  template <class Part>
  static HWY_INLINE hn::Vec<Part> load_fours(Part part, const T* const* voices, std::size_t row) {
    if constexpr (hn::MaxLanes(part) <= 4) {
      return hn::LoadU(part, voices[0] + row);
    } else {
      const hn::Half<Part> half;
      return hn::Combine(part, load_fours(half, voices + hn::MaxLanes(half), row),
                         load_fours(half, voices, row));
    }
  }

  template <class Part>
  static HWY_INLINE void store_fours(hn::Vec<Part> fours, Part part, T* const* voices, std::size_t row) {
    if constexpr (hn::MaxLanes(part) <= 4) {
      hn::StoreU(fours, part, voices[0] + row);
    } else {
      const hn::Half<Part> half;
      store_fours(hn::LowerHalf(half, fours), half, voices, row);
      store_fours(hn::UpperHalf(half, fours), half, voices + hn::MaxLanes(half), row);
    }
  }

  /// Of each square of four lanes in four vectors.
  template <class Load, class Store>
  static HWY_INLINE void transpose(Load load, Store store) {
    const hn::Repartition<double, D> pairs;
    const std::array in{load(0), load(1), load(2), load(3)};
    const auto weave = [&](std::size_t first, V a, V b) HWY_ATTR {
      store(first, hn::BitCast(d, hn::InterleaveLower(pairs, hn::BitCast(pairs, a), hn::BitCast(pairs, b))));
      store(first + 1,
            hn::BitCast(d, hn::InterleaveUpper(pairs, hn::BitCast(pairs, a), hn::BitCast(pairs, b))));
    };
    weave(0, hn::InterleaveLower(d, in[0], in[1]), hn::InterleaveLower(d, in[2], in[3]));
    weave(2, hn::InterleaveUpper(d, in[0], in[1]), hn::InterleaveUpper(d, in[2], in[3]));
  }
#endif

  /// Lane k of the result is the sum of the lanes of `rows(k)`, for k below kCount: folding pairs of
  /// vectors together costs far fewer shuffles than summing each alone.
  template <std::size_t kCount, class Rows>
  static HWY_INLINE V fold(Rows& rows, std::size_t first) {
    if constexpr (kCount == 1) {
      return rows(first);
    } else {
#if HWY_TARGET != HWY_SCALAR
      const auto lower = fold<kCount / 2>(rows, first);
      const auto upper = fold<kCount / 2>(rows, first + kCount / 2);
      return hn::Add(hn::ConcatEven(d, upper, lower), hn::ConcatOdd(d, upper, lower));
#endif
    }
  }

  template <std::size_t kColumns, bool kSomeIdle>
  static void sum_columns(Operand<T> from, const T* gains, std::size_t count, T* to) {
    V scales[kColumns];
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kColumns; ++k) scales[k] = hn::Load(d, gains + k * kLanes);
    const auto rows = [&](std::size_t row) HWY_ATTR {
      const T* samples = from.at(row * kColumns * kLanes);
      auto sum = hn::Zero(d);
#pragma GCC unroll 4
      for (std::size_t k = 0; k < kColumns; ++k) {
        V lanes = hn::Load(d, samples + k * kLanes);
        // An idle lane may hold anything, and 0 times a NaN is not 0.
        if (kSomeIdle) lanes = hn::IfThenElseZero(hn::Ne(scales[k], hn::Zero(d)), lanes);
        sum = hn::MulAdd(lanes, scales[k], sum);
      }
      return sum;
    };
    for (std::size_t row = 0; row < count; row += kLanes)
      hn::StoreU(hn::Add(fold<kLanes>(rows, row), hn::LoadU(d, to + row)), d, to + row);
  }
};

}  // namespace runnel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
