// The instructions that make phases and waves.
// Highway includes this once for each instruction set.
#if defined(RUNNEL_DSP_OSCILLATORS) == defined(HWY_TARGET_TOGGLE)
#ifdef RUNNEL_DSP_OSCILLATORS
#undef RUNNEL_DSP_OSCILLATORS
#else
#define RUNNEL_DSP_OSCILLATORS
#endif

#include <utility>

#include "server/dsp/edges.hpp"
#include "server/dsp/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace runnel::dsp::HWY_NAMESPACE {

inline constexpr int kGrid = kTableSize / 2;
inline constexpr int kTimeTile = 1024;  // samples; the fine phase has room for 2047 at once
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
    const V u = hn::MulSub(z, z, hn::Set(d, 0.5F));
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
#pragma GCC unroll 2
    for (int k = 1; k <= kEdgeSamples / 2; ++k) {
      if (HWY_LIKELY(hn::AllTrue(d, hn::Ge(steepness, hn::Set(d, 0x1p-31F / static_cast<float>(2 * k - 1))))))
        break;
      const V apart = hn::Mul(steepness, hn::Set(d, 0x1p32F * static_cast<float>(k)));
      sum = hn::Add(sum, hn::Add(shape(hn::Sub(z, apart)), shape(hn::Add(z, apart))));
    }
    return sum;
  }

  static HWY_INLINE V jump_at(const Edges::Polynomial& jump, V z) {
    z = within_one(d, z);
    return hn::Mul(z, polynomial(jump, z));
  }

  static void saw(const Tile<float>& tile, const Instruction& instruction) {
    const Edges::Polynomial jump = kEdges.jump;
    const Operand<float> steepness = tile.slots[instruction.operands[1]];
    bool all_low = steepness.is_constant();
    for (std::size_t i = 0; i < tile.width && all_low; i += kLanes)
      all_low = hn::AllTrue(d, hn::Ge(hn::LoadU(d, steepness.data + i), hn::Set(d, 0x1p-31F)));
    if (all_low) {
      return map_often<2>(d, tile, instruction, [&](V phase, V steep) HWY_ATTR {
        const V distance = signed_phase(phase);
        return hn::MulSub(distance, hn::Set(d, 0x1p-31F), jump_at(jump, hn::Mul(distance, steep)));
      });
    }
    map<2>(d, tile, instruction, [&](V phase, V steep) HWY_ATTR {
      return hn::MulSub(signed_phase(phase), hn::Set(d, 0x1p-31F),
                        near_edges(phase, steep, [&](V z) HWY_ATTR { return jump_at(jump, z); }));
    });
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

  static HWY_INLINE SteadyState take_state(const Tile<float>& tile, const Instruction& instruction) {
    float* words = tile.words + instruction.state;
    const SteadyState state = SteadyState::read(words);
    state.advanced(static_cast<std::int64_t>(tile.end)).write_position(words);
    return state;
  }

  static HWY_INLINE void store_phase(float* words, std::size_t width, U phase, U fine) {
    hn::StoreU(join(phase, fine), d, words);
    hn::StoreU(hn::BitCast(d, hn::And(fine, hn::Set(du, (1U << SteadyState::kFineBits) - 1))), d,
               words + width);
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
      store_phase(words, width, phase, fine);
    }
  }

  /// sin(a + b) from a at every sixteenth sample and a table of b: two operations for a vector. The grid is
  /// counted from the voice's start, so every sample comes out the same whatever the block size.
  /// `put(index, sine, cosine, table_sine, table_cosine)` is called from up to kGrid samples before the
  /// tile to as many after it.
  template <class Put>
  static HWY_INLINE void by_table(const Tile<float>& tile, const Instruction& instruction, float gain,
                                  Put put) {
    const SteadyState state = take_state(tile, instruction);
    const std::size_t points = (tile.end + state.age + kGrid - 1) / kGrid;
    alignas(64) std::array<float, kTimeTile / kGrid + kGrid> sines;
    alignas(64) std::array<float, kTimeTile / kGrid + kGrid> cosines;
    along_time(state.advanced(-std::int64_t{state.age}), kGrid, points, [&](std::size_t i, V phase) HWY_ATTR {
      hn::Store(sine_at(phase), d, &sines[i]);
      hn::Store(sine_at(turned(phase, kQuarterTurn)), d, &cosines[i]);
    });
    const float* table = tile.tables + std::size_t{instruction.table} * kTableSize;
    constexpr std::size_t kVectors = kGrid / kLanes;
    V rows[2 * kVectors];
#pragma GCC unroll 32
    for (std::size_t k = 0; k < 2 * kVectors; ++k)
      rows[k] = hn::Mul(hn::LoadU(d, table + k * kLanes), hn::Set(d, gain));
#pragma GCC unroll 4
    for (std::size_t point = 0; point < points; ++point) {
      const V sine = hn::Set(d, sines[point]);
      const V cosine = hn::Set(d, cosines[point]);
#pragma GCC unroll 16
      for (std::size_t k = 0; k < kVectors; ++k)
        put(static_cast<std::ptrdiff_t>(point * kGrid + k * kLanes) - state.age, sine, cosine, rows[k],
            rows[kVectors + k]);
    }
  }

  static void steady_sine(const Tile<float>& tile, const Instruction& instruction) {
    if (tile.width > 1)
      return (tile.width == kLanes       ? turning_sines<1>
              : tile.width == 2 * kLanes ? turning_sines<2>
                                         : turning_sines<4>)(tile, instruction);
    by_table(tile, instruction, 1,
             [out = tile.slots[instruction.out].data](std::ptrdiff_t i, V sine, V cosine, V table_sine,
                                                      V table_cosine) HWY_ATTR {
               hn::StoreU(hn::MulAdd(sine, table_cosine, hn::Mul(cosine, table_sine)), d, out + i);
             });
  }

  /// Adds a partial straight to a sum. False, with nothing done, unless the tile lies on the voice's grid.
  static bool add_steady_sine(const Tile<float>& tile, const Instruction& instruction, float gain,
                              float* sum) {
    if (SteadyState::read(tile.words + instruction.state).age != 0 || tile.end % kGrid != 0) return false;
    by_table(tile, instruction, gain,
             [sum](std::ptrdiff_t i, V sine, V cosine, V table_sine, V table_cosine) HWY_ATTR {
               hn::StoreU(
                   hn::MulAdd(sine, table_cosine, hn::MulAdd(cosine, table_sine, hn::LoadU(d, sum + i))), d,
                   sum + i);
             });
    return true;
  }

  /// Across voices, a point is turned from an exact start, for too few steps to gather error.
  template <std::size_t kColumns>
  static void turning_sines(const Tile<float>& tile, const Instruction& instruction) {
    constexpr std::size_t kWidth = kColumns * kLanes;
    float* out = tile.slots[instruction.out].data;
    float* words = tile.words + instruction.state * kWidth;
    const auto word = [=](std::size_t index, std::size_t k)
                          HWY_ATTR { return hn::LoadU(d, words + index * kWidth + k * kLanes); };
    const U rows = hn::Set(du, static_cast<std::uint32_t>(tile.end / kWidth));
    V sines[kColumns];
    V cosines[kColumns];
    V step_sines[kColumns];
    V step_cosines[kColumns];
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kColumns; ++k) {
      sines[k] = sine_at(word(0, k));
      cosines[k] = sine_at(turned(word(0, k), kQuarterTurn));
      step_sines[k] = word(5, k);
      step_cosines[k] = word(6, k);
      store_phase(words + k * kLanes, kWidth, hn::Add(bits(word(0, k)), hn::Mul(bits(word(2, k)), rows)),
                  hn::Add(bits(word(1, k)), hn::Mul(bits(word(3, k)), rows)));
    }
    for (std::size_t row = 0, end = tile.end; row < end; row += kWidth) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < kColumns; ++k) {
        const V sine = sines[k];
        hn::StoreU(sine, d, out + row + k * kLanes);
        sines[k] = hn::MulAdd(sine, step_cosines[k], hn::Mul(cosines[k], step_sines[k]));
        cosines[k] = hn::NegMulAdd(sine, step_sines[k], hn::Mul(cosines[k], step_cosines[k]));
      }
    }
  }

  static void sine_table(const SteadyState& state, float* table) {
    along_time({0, 0, state.increment, state.fine_increment, 0, 0, 1}, 1, kGrid,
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

  /// Sums the increments that `step(column)(i)` gives, and stores `shape` of each phase.
  template <class Step, class Shape>
  static HWY_INLINE void run_phase(const Tile<float>& tile, const Instruction& instruction, Step step,
                                   Shape shape) {
    if (tile.width > 1 || kLanes == 1) {
      return recur<1>(d, tile, instruction, [=](std::size_t column) HWY_ATTR {
        return [=, increment = step(column)](V* phase, std::size_t i)
                   HWY_ATTR { return shape(std::exchange(*phase, add_phases(*phase, increment(i)))); };
      });
    }
    float* out = tile.slots[instruction.out].data;
    float* word = tile.words + instruction.state;
    const std::size_t end = tile.end;
    const auto increment = step(0);
    const auto last_lane = hn::IndicesFromVec(du, hn::Set(du, kLanes - 1));
    U sums = bits(hn::Set(d, *word));
    for (std::size_t i = 0; i < end; i += kLanes) {
      const U steps = bits(increment(i));
      sums = hn::Add(prefix_sums(steps), hn::TableLookupLanes(sums, last_lane));
      hn::StoreU(shape(hn::BitCast(d, hn::Sub(sums, steps))), d, out + i);
    }
    alignas(64) std::array<float, kLanes> phases;
    hn::Store(hn::BitCast(d, sums), d, phases.data());
    *word = phases[(end - 1) % kLanes];
  }

  static void running_phase(const Tile<float>& tile, const Instruction& instruction) {
    const auto step = [in = tile.slots[instruction.operands[0]]](std::size_t /*column*/) HWY_ATTR {
      return [in](std::size_t i) HWY_ATTR { return hn::LoadU(d, in.at(i)); };
    };
    run_phase(tile, instruction, step, [](V phase) HWY_ATTR { return phase; });
  }

  template <class Shape>
  static void swept(const Tile<float>& tile, const Instruction& instruction, Shape shape) {
    const auto step = [&](std::size_t column) HWY_ATTR {
      const auto constant = [&](std::size_t k) HWY_ATTR {
        return hn::LoadU(d, tile.slots[instruction.operands[k]].at(column));
      };
      return [in = tile.slots[instruction.operands[0]].data, depth = constant(1), centre = constant(2),
              rest = constant(3)](std::size_t i) HWY_ATTR {
        return add_phases(hn::BitCast(d, nearest(hn::MulAdd(hn::LoadU(d, in + i), depth, rest))), centre);
      };
    };
    run_phase(tile, instruction, step, shape);
  }

  static void execute(const Tile<float>& tile, const Instruction& instruction) {
    switch (instruction.opcode) {
      case Opcode::kToPhase:
        return map_often<3>(d, tile, instruction, [](V x, V high, V low) HWY_ATTR {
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
        return map_often<1>(d, tile, instruction, [](V phase) HWY_ATTR { return sine_at(phase); });
      case Opcode::kSawAt:
        return saw(tile, instruction);
      case Opcode::kTriangleAt:
        return map<2>(d, tile, instruction, [corner = kEdges.corner](V phase, V steepness) HWY_ATTR {
          return triangle_at(corner, phase, steepness);
        });
      case Opcode::kRampAt:
        return map_often<1>(d, tile, instruction, [](V phase) HWY_ATTR { return ramp_at(phase); });
      case Opcode::kNoiseAt:
        return map<1>(d, tile, instruction, [](V phase) HWY_ATTR { return noise_at(phase); });
      case Opcode::kSteadyPhase:
        return steady_phase(tile, instruction);
      case Opcode::kSteadySine:
        return steady_sine(tile, instruction);
      case Opcode::kSweptPhase:
        return swept(tile, instruction, [](V phase) HWY_ATTR { return phase; });
      case Opcode::kSweptSine:
        return swept(tile, instruction, [](V phase) HWY_ATTR { return sine_at(phase); });
      default:
        return running_phase(tile, instruction);
    }
  }
};

}  // namespace runnel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
