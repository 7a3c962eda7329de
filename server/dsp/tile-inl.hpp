// The stretch of samples that one instruction works on.
// Highway includes this once for each instruction set.
#if defined(RUNNEL_DSP_TILE) == defined(HWY_TARGET_TOGGLE)
#ifdef RUNNEL_DSP_TILE
#undef RUNNEL_DSP_TILE
#else
#define RUNNEL_DSP_TILE
#endif

#include <algorithm>

#include "server/dsp/kernel.hpp"
#include "server/dsp/vector_math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace runnel::dsp::HWY_NAMESPACE {

/// Element i is at data[i & mask]. So one loop serves a register, whose mask is all ones, and a constant,
/// whose mask keeps only the lane.
template <class T>
struct Operand {
  T* data;
  std::size_t mask;

  T* at(std::size_t i) const { return data + (i & mask); }
  bool is_constant() const { return mask != ~std::size_t{0}; }
};

/// Registers hold a row for each sample and a column for each voice. Elements from `begin` to `end` are
/// to be computed. With one voice, `width` is 1 and vectors run along time.
template <class T>
struct Tile {
  const Operand<T>* slots;
  T* words;  // a row for each word
  const float* tables;
  std::size_t width;
  std::size_t begin;
  std::size_t end;
  Trouble* trouble;
};

template <class D, class F, std::size_t... kIndex>
HWY_INLINE void map_operands(D d, const Tile<hn::TFromD<D>>& tile, const Instruction& instruction, F f,
                             std::index_sequence<kIndex...>) {
  const std::array in{tile.slots[instruction.operands[kIndex]]...};
  hn::TFromD<D>* out = tile.slots[instruction.out].data;
  const std::size_t end = tile.end;
  for (std::size_t i = tile.begin; i < end; i += hn::MaxLanes(d))
    hn::StoreU(f(hn::LoadU(d, in[kIndex].at(i))...), d, out + i);
}

/// Where only the first operand varies, as is usual, the others stay in processor registers.
template <class D, class F, std::size_t... kIndex>
HWY_INLINE void map_first(D d, const Tile<hn::TFromD<D>>& tile, const Instruction& instruction, F f,
                          std::index_sequence<kIndex...>) {
  const hn::TFromD<D>* in = tile.slots[instruction.operands[0]].data;
  hn::TFromD<D>* out = tile.slots[instruction.out].data;
  const std::size_t width = std::max(tile.width, hn::MaxLanes(d));
  const std::size_t end = tile.end;
  for (std::size_t column = 0; column < width; column += hn::MaxLanes(d)) {
    [&](auto... constants) HWY_ATTR {
#pragma GCC unroll 2
      for (std::size_t i = column; i < end; i += width)
        hn::StoreU(f(hn::LoadU(d, in + i), constants...), d, out + i);
    }(hn::LoadU(d, tile.slots[instruction.operands[kIndex + 1]].at(column))...);
  }
}

/// Applies `f` to the instruction's first `kOperands`, element by element.
template <std::size_t kOperands, class D, class F>
HWY_INLINE void map(D d, const Tile<hn::TFromD<D>>& tile, const Instruction& instruction, F f) {
  map_operands(d, tile, instruction, f, std::make_index_sequence<kOperands>());
}

/// As `map`, for the instructions that most of the time goes into.
template <std::size_t kOperands, class D, class F>
HWY_INLINE void map_often(D d, const Tile<hn::TFromD<D>>& tile, const Instruction& instruction, F f) {
  if constexpr (hn::MaxLanes(D()) > 1) {
    bool first_alone = tile.begin == 0 && tile.end > tile.width;
    for (std::size_t k = 0; k < kOperands; ++k)
      first_alone = first_alone && tile.slots[instruction.operands[k]].is_constant() == (k > 0);
    if (first_alone) return map_first(d, tile, instruction, f, std::make_index_sequence<kOperands - 1>());
  }
  map<kOperands>(d, tile, instruction, f);
}

/// Runs a recurrence down each column of vectors, with its `kWords` of state in processor registers.
/// `start(column)` gives the step, which maps the state and an element's index to that element.
template <std::size_t kWords, class D, class Start>
HWY_INLINE void recur(D d, const Tile<float>& tile, const Instruction& instruction, Start start) {
  float* out = tile.slots[instruction.out].data;
  const std::size_t width = tile.width;
  const std::size_t end = tile.end;
  for (std::size_t column = 0; column < width; column += hn::MaxLanes(d)) {
    float* words = tile.words + instruction.state * width + column;
    hn::Vec<D> state[kWords];
#pragma GCC unroll 8
    for (std::size_t k = 0; k < kWords; ++k) state[k] = hn::LoadU(d, words + k * width);
    const auto step = start(column);
    for (std::size_t i = tile.begin + column; i < end; i += width) hn::StoreU(step(state, i), d, out + i);
#pragma GCC unroll 8
    for (std::size_t k = 0; k < kWords; ++k) {
      // A filter that was fed something not finite recovers. A phase is any bits at all.
      const bool is_filter = is_recurrence(instruction.opcode);
      hn::StoreU(is_filter ? hn::IfThenElseZero(hn::IsFinite(state[k]), state[k]) : state[k], d,
                 words + k * width);
    }
  }
}

}  // namespace runnel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
