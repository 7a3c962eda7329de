// The instructions that make phases and waves.
// Highway includes this once for each instruction set.
#if defined(RUNNEL_DSP_OSCILLATORS) == defined(HWY_TARGET_TOGGLE)
#ifdef RUNNEL_DSP_OSCILLATORS
#undef RUNNEL_DSP_OSCILLATORS
#else
#define RUNNEL_DSP_OSCILLATORS
#endif

#include <cstring>
#include <utility>

#include "server/dsp/edges.hpp"
#include "server/dsp/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace runnel::dsp::HWY_NAMESPACE {

inline constexpr int kGrid = kTableSize / 2;
inline constexpr int kTimeTile = 512;  // samples; a SteadyState can be advanced by up to 1023 at once
inline constexpr std::uint32_t kHalfTurn = 1U << 31U;
inline constexpr std::uint32_t kQuarterTurn = 1U << 30U;

template <class D>
struct Oscillators {
  using V = hn::Vec<D>;
  using Unsigned = hn::RebindToUnsigned<D>;
  using U = hn::Vec<Unsigned>;
  static constexpr D d{};
  static constexpr Unsigned du{};
  static constexpr std::size_t kLanes = hn::MaxLanes(d);

  static HWY_INLINE U bits(V x) { return hn::BitCast(du, x); }
  static HWY_INLINE V add_phases(V a, V b) { return hn::BitCast(d, hn::Add(bits(a), bits(b))); }
  static HWY_INLINE V turned(V phase, std::uint32_t by) {
    return add_phases(phase, hn::BitCast(d, hn::Set(du, by)));
  }

  /// From -2^31 to 2^31.
  static HWY_INLINE V signed_phase(V phase) {
    return hn::ConvertTo(d, hn::BitCast(hn::RebindToSigned<D>(), phase));
  }
  static HWY_INLINE V sine_at(V phase) {
    return sine_of_cycles(d, hn::Mul(signed_phase(phase), hn::Set(d, 0x1p-32F)));
  }

  static HWY_INLINE V ramp_at(V phase) {
    return hn::Mul(signed_phase(hn::BitCast(d, hn::ShiftRight<8>(bits(phase)))), hn::Set(d, 0x1p-24F));
  }

  static HWY_INLINE V noise_at(V phase) {
    U x = bits(phase);
    x = hn::Mul(hn::Xor(x, hn::ShiftRight<16>(x)), hn::Set(du, 0x7feb352dU));
    x = hn::Mul(hn::Xor(x, hn::ShiftRight<15>(x)), hn::Set(du, 0x846ca68bU));
    return hn::Mul(signed_phase(hn::BitCast(d, hn::Xor(x, hn::ShiftRight<16>(x)))), hn::Set(d, 0x1p-31F));
  }

  static HWY_INLINE V polynomial(const Edges::Polynomial& terms, V z) {
    const V u = hn::MulSub(hn::Add(z, z), z, hn::Set(d, 1));
    V sum = hn::Set(d, terms[0]);
#pragma GCC unroll 16
    for (std::size_t k = 1; k < terms.size(); ++k) sum = hn::MulAdd(sum, u, hn::Set(d, terms[k]));
    return sum;
  }

  /// The sum of `shape` over the edges near a phase. Only high notes have more than one in reach; for the
  /// others, what the further ones add is exactly 0.
  template <class Shape>
  static HWY_INLINE V near_edges(V phase, V steepness, Shape shape) {
    const V z = hn::Mul(signed_phase(phase), steepness);
    V sum = shape(z);
    if (HWY_LIKELY(hn::AllTrue(d, hn::Ge(steepness, hn::Set(d, 0x1p-31F))))) return sum;
    for (int k = 1; k <= kEdgeSamples / 2; ++k) {
      const V apart = hn::Mul(steepness, hn::Set(d, 0x1p32F * static_cast<float>(k)));
      sum = hn::Add(sum, hn::Add(shape(hn::Sub(z, apart)), shape(hn::Add(z, apart))));
    }
    return sum;
  }

  static HWY_INLINE V saw_at(const Edges::Polynomial& jump, V phase, V steepness) {
    const V steps = near_edges(phase, steepness, [&](V z) HWY_ATTR {
      z = hn::Clamp(z, hn::Set(d, -1), hn::Set(d, 1));
      return hn::Mul(z, polynomial(jump, z));
    });
    return hn::MulSub(signed_phase(phase), hn::Set(d, 0x1p-31F), steps);
  }

  static HWY_INLINE V triangle_at(const Edges::Polynomial& corner, V phase, V steepness) {
    const auto rounding = [&](V z) HWY_ATTR {
      z = hn::Abs(z);
      return hn::IfThenElseZero(hn::Lt(z, hn::Set(d, 1)), hn::Sub(polynomial(corner, z), z));
    };
    const V trough = turned(phase, kQuarterTurn);
    const V corners = hn::Sub(near_edges(trough, steepness, rounding),
                              near_edges(turned(trough, kHalfTurn), steepness, rounding));
    return hn::MulSub(hn::Add(hn::Abs(signed_phase(trough)), hn::Div(corners, steepness)),
                      hn::Set(d, 0x1p-30F), hn::Set(d, 1));
  }

  static HWY_INLINE V join(U phase, U fine) {
    return hn::BitCast(d, hn::Add(phase, hn::ShiftRight<SteadyState::kFineBits>(fine)));
  }

  /// Calls `emit(i, phases)` for `count` points that lie `every` samples apart.
  template <class Emit>
  static HWY_INLINE void along_time(const SteadyState& state, std::uint32_t every, std::size_t count,
                                    Emit emit) {
    const U times = hn::Mul(hn::Iota(du, 0), hn::Set(du, every));
    U phase = hn::Add(hn::Set(du, state.phase), hn::Mul(times, hn::Set(du, state.increment)));
    U fine = hn::Add(hn::Set(du, state.fine_phase), hn::Mul(times, hn::Set(du, state.fine_increment)));
    const U step = hn::Set(du, state.increment * every * kLanes);
    const U fine_step = hn::Set(du, state.fine_increment * every * kLanes);
    for (std::size_t i = 0; i < count; i += kLanes) {
      emit(i, join(phase, fine));
      phase = hn::Add(phase, step);
      fine = hn::Add(fine, fine_step);
    }
  }

  static HWY_INLINE SteadyState advanced(SteadyState state, std::int64_t samples) {
    const std::int64_t fine = state.fine_phase + samples * state.fine_increment;
    state.phase += static_cast<std::uint32_t>(samples * state.increment + (fine >> SteadyState::kFineBits));
    state.fine_phase = static_cast<std::uint32_t>(fine) & ((1U << SteadyState::kFineBits) - 1);
    state.age = static_cast<std::uint32_t>(state.age + samples) % kGrid;
    return state;
  }

  static HWY_INLINE SteadyState take_state(const Tile<float>& tile, const Instruction& instruction) {
    SteadyState state;
    std::memcpy(&state, tile.words + instruction.state, sizeof state);
    const SteadyState after = advanced(state, static_cast<std::int64_t>(tile.end));
    std::memcpy(tile.words + instruction.state, &after, sizeof after);
    return state;
  }

  static void steady_phase(const Tile<float>& tile, const Instruction& instruction) {
    float* out = tile.slots[instruction.out].data;
    if (tile.width == 1) {
      return along_time(take_state(tile, instruction), 1, tile.end,
                        [=](std::size_t i, V phase) HWY_ATTR { hn::StoreU(phase, d, out + i); });
    }
    const std::size_t width = tile.width;
    const std::size_t end = tile.end;
    for (std::size_t column = 0; column < width; column += kLanes) {
      float* words = tile.words + instruction.state * width + column;
      U phase = bits(hn::LoadU(d, words));
      U fine = bits(hn::LoadU(d, words + width));
      const U step = bits(hn::LoadU(d, words + 2 * width));
      const U fine_step = bits(hn::LoadU(d, words + 3 * width));
      for (std::size_t i = column; i < end; i += width) {
        hn::StoreU(join(phase, fine), d, out + i);
        phase = hn::Add(phase, step);
        fine = hn::Add(fine, fine_step);
      }
      hn::StoreU(join(phase, fine), d, words);
      hn::StoreU(hn::BitCast(d, hn::And(fine, hn::Set(du, (1U << SteadyState::kFineBits) - 1))), d,
                 words + width);
    }
  }

  /// sin(a + b) from a at every sixteenth sample and a table of b: two operations for a vector. The grid is
  /// counted from the voice's start, so every sample comes out the same whatever the block size. It
  /// writes up to kGrid samples before and after the tile. Only along time.
  static void steady_sine(const Tile<float>& tile, const Instruction& instruction) {
    const SteadyState state = take_state(tile, instruction);
    const std::size_t points = (tile.end + state.age + kGrid - 1) / kGrid;
    alignas(64) std::array<float, kTimeTile / kGrid + kGrid> sines;
    alignas(64) std::array<float, kTimeTile / kGrid + kGrid> cosines;
    along_time(advanced(state, -std::int64_t{state.age}), kGrid, points,
               [&](std::size_t i, V phase) HWY_ATTR {
                 hn::Store(sine_at(phase), d, &sines[i]);
                 hn::Store(sine_at(turned(phase, kQuarterTurn)), d, &cosines[i]);
               });
    const float* table = tile.tables + std::size_t{instruction.table} * kTableSize;
    for (std::size_t k = 0; k < kGrid; k += kLanes) {
      const V table_sine = hn::LoadU(d, table + k);
      const V table_cosine = hn::LoadU(d, table + kGrid + k);
      float* out = tile.slots[instruction.out].data - state.age + k;
#pragma GCC unroll 4
      for (std::size_t point = 0; point < points; ++point) {
        const V sum = hn::MulAdd(hn::Set(d, sines[point]), table_cosine,
                                 hn::Mul(hn::Set(d, cosines[point]), table_sine));
        hn::StoreU(sum, d, out + point * kGrid);
      }
    }
  }

  static void sine_table(const SteadyState& state, float* table) {
    along_time({0, 0, state.increment, state.fine_increment, 0}, 1, kGrid,
               [=](std::size_t i, V phase) HWY_ATTR {
                 hn::StoreU(sine_at(phase), d, table + i);
                 hn::StoreU(sine_at(turned(phase, kQuarterTurn)), d, table + kGrid + i);
               });
  }

  /// Each lane becomes the sum of itself and the lanes before it.
  template <std::size_t kDistance = 1>
  static HWY_INLINE U prefix_sums(U x) {
    if constexpr (kDistance >= kLanes) {
      return x;
    } else {
#if HWY_TARGET <= HWY_AVX3
      const U moved{_mm512_alignr_epi32(x.raw, _mm512_setzero_si512(), 16 - kDistance)};
#else
      const U from = hn::And(hn::Iota(du, kLanes - kDistance), hn::Set(du, kLanes - 1));
      const U moved = hn::IfThenZeroElse(hn::FirstN(du, kDistance),
                                         hn::TableLookupLanes(x, hn::IndicesFromVec(du, from)));
#endif
      return prefix_sums<kDistance * 2>(hn::Add(x, moved));
    }
  }

  static void running_phase(const Tile<float>& tile, const Instruction& instruction) {
    const Operand<float> increment = tile.slots[instruction.operands[0]];
    if (tile.width > 1 || kLanes == 1) {
      return recur<1>(d, tile, instruction, [=](std::size_t /*column*/) HWY_ATTR {
        return [=](V* phase, std::size_t i) HWY_ATTR {
          return std::exchange(*phase, add_phases(*phase, hn::LoadU(d, increment.at(i))));
        };
      });
    }
    float* out = tile.slots[instruction.out].data;
    float* word = tile.words + instruction.state;
    const std::size_t end = tile.end;
    const auto last_lane = hn::IndicesFromVec(du, hn::Set(du, kLanes - 1));
    U before = bits(hn::Set(d, *word));
    for (std::size_t i = 0; i < end; i += kLanes) {
      const U steps = bits(hn::LoadU(d, increment.at(i)));
      const U sums = hn::Add(prefix_sums(steps), before);
      hn::StoreU(hn::BitCast(d, hn::Sub(sums, steps)), d, out + i);
      before = hn::TableLookupLanes(sums, last_lane);
    }
    *word = end % kLanes == 0 ? hn::GetLane(hn::BitCast(d, before)) : out[end];
  }

  static void execute(const Tile<float>& tile, const Instruction& instruction) {
    switch (instruction.opcode) {
      case Opcode::kToPhase:
        return map<3>(d, tile, instruction, [](V x, V high, V low) HWY_ATTR {
          return hn::BitCast(d, nearest(wrapped_product(d, x, high, low, 0x1p32F)));
        });
      case Opcode::kAddPhases:
        return map<2>(d, tile, instruction, [](V a, V b) HWY_ATTR { return add_phases(a, b); });
      case Opcode::kSteepness:
        return map<1>(d, tile, instruction, [](V increment) HWY_ATTR {
          return hn::Div(hn::Set(d, 1.0F / kEdgeSamples),
                         hn::Max(hn::Abs(signed_phase(increment)), hn::Set(d, 1)));
        });
      case Opcode::kSineAt:
        return map<1>(d, tile, instruction, [](V phase) HWY_ATTR { return sine_at(phase); });
      case Opcode::kSawAt:
        return map<2>(d, tile, instruction, [jump = kEdges.jump](V phase, V steepness) HWY_ATTR {
          return saw_at(jump, phase, steepness);
        });
      case Opcode::kTriangleAt:
        return map<2>(d, tile, instruction, [corner = kEdges.corner](V phase, V steepness) HWY_ATTR {
          return triangle_at(corner, phase, steepness);
        });
      case Opcode::kRampAt:
        return map<1>(d, tile, instruction, [](V phase) HWY_ATTR { return ramp_at(phase); });
      case Opcode::kNoiseAt:
        return map<1>(d, tile, instruction, [](V phase) HWY_ATTR { return noise_at(phase); });
      case Opcode::kSteadyPhase:
        return steady_phase(tile, instruction);
      case Opcode::kSteadySine:
        return steady_sine(tile, instruction);
      default:
        return running_phase(tile, instruction);
    }
  }
};

}  // namespace runnel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
