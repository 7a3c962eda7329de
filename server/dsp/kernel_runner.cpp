// Runs kernels tile by tile, so that what passes between instructions stays in the first-level cache.
#include <algorithm>
#include <bit>
#include <utility>

#include "server/dsp/kernel.hpp"
#include "server/dsp/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "server/dsp/kernel_runner.cpp"
#include <hwy/foreach_target.h>

#include "server/dsp/instructions-inl.hpp"
#include "server/dsp/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace runnel::dsp::HWY_NAMESPACE {

constexpr std::size_t kRowBytes = kMaxLanes * sizeof(float);
constexpr std::size_t kLaneTile = 32;  // samples
// A margin for kSteadySine, which also keeps registers from lying a whole page apart.
constexpr std::size_t kMargin = 2 * kGrid * sizeof(float);
constexpr std::size_t kRegisterBytes =
    std::max(kLaneTile * kRowBytes, kTimeTile * sizeof(double)) + 2 * kMargin;

std::size_t slot_table_bytes(const Kernel& kernel) {
  return (sizeof(Operand<float>) * (kernel.inputs + kernel.words + kernel.registers) + 63) / 64 * 64;
}

std::size_t scratch_size(const Kernel& kernel) {
  return slot_table_bytes(kernel) + kernel.words * kRowBytes +
         (kernel.inputs + kernel.registers) * kRegisterBytes;
}

template <class T>
class Runner {
 public:
  Runner(const Run& work, Trouble& trouble)
      : work_(work),
        kernel_(*work.kernel),
        trouble_(trouble),
        slots_(reinterpret_cast<Operand<T>*>(work.scratch)),
        rows_(reinterpret_cast<T*>(work.scratch + slot_table_bytes(kernel_))),
        registers_(work.scratch + slot_table_bytes(kernel_) + kernel_.words * kRowBytes + kMargin) {
    for (int k = 0; k < kernel_.registers; ++k)
      slots_[kernel_.inputs + kernel_.words + k] = {register_at(kernel_.inputs + k), kVaries};
  }

  void run() {
    for (std::span<const Voice> left = work_.voices; !left.empty();) {
      const std::size_t count = kernel_.recurrent ? std::min(left.size(), 4 * kLanes) : 1;
      if (count > 1) {
        across_voices(left.first(count));
      } else {
        along_time(left[0], left[0].begin, left[0].end);
      }
      left = left.subspan(count);
    }
  }

 private:
  using D = hn::ScalableTag<T>;
  using One = hn::CappedTag<T, 1>;
  static constexpr D d{};
  static constexpr std::size_t kLanes = hn::MaxLanes(d);
  static constexpr std::size_t kVaries = ~std::size_t{0};

  T* register_at(int index) const { return reinterpret_cast<T*>(registers_ + index * kRegisterBytes); }
  static T* samples_of(const Input& input) { return static_cast<T*>(const_cast<void*>(input.samples)); }
  T* target(std::size_t side) const { return static_cast<T*>(work_.targets[side]); }
  std::size_t sides() const { return work_.targets[1] != nullptr ? 2 : 1; }

  /// `Narrow` is the vector for what cannot run along time.
  template <class Narrow>
  HWY_NOINLINE void run_straight(const Tile<T>& tile, std::span<const Instruction> code) const {
    for (const Instruction& instruction : code) {
      if (is_recurrence(instruction.opcode)) {
        execute_long(Narrow(), tile, instruction);
      } else {
        execute<false>(d, tile, instruction);
      }
    }
  }

  template <class Narrow>
  HWY_NOINLINE void run_loop(Tile<T> row, std::span<const Instruction> code) const {
    for (const std::size_t end = row.end; row.begin < end; row.begin += row.width) {
      row.end = row.begin + row.width;
      for (const Instruction& instruction : code) execute<true>(Narrow(), row, instruction);
    }
  }

  template <class Narrow>
  HWY_INLINE void run_code(const Tile<T>& tile) const {
    if (kernel_.loop_end > 0) {
      run_straight<Narrow>(tile, kernel_.code.first(kernel_.loop_begin));
      run_loop<Narrow>(tile, kernel_.code.subspan(kernel_.loop_begin, kernel_.loop_end - kernel_.loop_begin));
    }
    run_straight<Narrow>(tile, kernel_.code.subspan(kernel_.loop_end));
  }

  bool is_one_partial() const {
    return kernel_.code.size() == 1 && kernel_.code[0].opcode == Opcode::kSteadySine && sides() == 1 &&
           work_.add;
  }

  /// Most notes do, with their envelope, and then that product need not be stored.
  bool ends_in_product() const {
    if (kernel_.code.empty() || kernel_.loop_end > 0) return false;
    const Instruction& last = kernel_.code.back();
    return last.opcode == Opcode::kMultiply && last.out == kernel_.outputs[0] &&
           last.out == kernel_.outputs[1];
  }

  void along_time(const Voice& voice, int begin, int end) {
    if (begin >= end) return;
    T* words = static_cast<T*>(voice.words);
    const Tile<T> tile{slots_, words, voice.tables, 1, 0, static_cast<std::size_t>(end - begin), &trouble_};
    if constexpr (kIsSingle<D>) {
      if (is_one_partial() && Oscillators<D>::add_steady_sine(
                                  tile, kernel_.code[0], static_cast<T>(voice.gains[0]), target(0) + begin))
        return;
    }
    for (const std::size_t word : kernel_.operand_words) {
      hn::Store(hn::Set(d, words[word]), d, rows_ + word * kLanes);
      slots_[kernel_.inputs + word] = {rows_ + word * kLanes, 0};
    }
    for (int k = 0; k < kernel_.inputs; ++k) {
      const Input& input = voice.inputs[k];
      if (input.samples == nullptr) hn::Store(hn::Set(d, static_cast<T>(input.constant)), d, register_at(k));
      slots_[k] = input.samples == nullptr ? Operand<T>{register_at(k), 0}
                                           : Operand<T>{samples_of(input) + (begin - voice.begin), kVaries};
    }
    if (ends_in_product()) {
      run_straight<One>(tile, kernel_.code.first(kernel_.code.size() - 1));
      const auto& factors = kernel_.code.back().operands;
      if (!slots_[factors[0]].is_constant() && !slots_[factors[1]].is_constant()) {
        return deliver(
            voice, begin, tile.end,
            [a = slots_[factors[0]].data, b = slots_[factors[1]].data](std::size_t /*side*/) HWY_ATTR {
              return [=](std::size_t i)
                         HWY_ATTR { return hn::Mul(hn::LoadU(d, a + i), hn::LoadU(d, b + i)); };
            });
      }
      run_straight<One>(tile, kernel_.code.last(1));
    } else {
      run_code<One>(tile);
    }
    deliver(voice, begin, tile.end, [this](std::size_t side) HWY_ATTR {
      return [from = slots_[kernel_.outputs[side]]](std::size_t i)
                 HWY_ATTR { return hn::LoadU(d, from.at(i)); };
    });
    for (const Instruction& instruction :
         kernel_.code.subspan(kernel_.loop_begin, kernel_.loop_end - kernel_.loop_begin)) {
      if (instruction.opcode == Opcode::kRemember)
        words[instruction.out - kernel_.inputs] = *slots_[instruction.out].data;
    }
  }

  /// `samples(side)(i)` gives a vector of the voice's output.
  template <class Samples>
  HWY_INLINE void deliver(const Voice& voice, int begin, std::size_t count, Samples samples) const {
    for (std::size_t side = 0; side < sides(); ++side) {
      const auto from = samples(side);
      const auto gain = hn::Set(d, static_cast<T>(voice.gains[side]));
      T* to = target(side) + begin;
      std::size_t i = 0;
      if (!work_.add) {
        for (; i < count; i += kLanes) hn::StoreU(hn::Mul(from(i), gain), d, to + i);
        continue;
      }
      const std::size_t whole = count / kLanes * kLanes;
#pragma GCC unroll 4
      for (; i < whole; i += kLanes) hn::StoreU(hn::MulAdd(from(i), gain, hn::LoadU(d, to + i)), d, to + i);
      if (i < count)
        hn::StoreU(
            hn::MulAdd(hn::IfThenElseZero(hn::FirstN(d, count - i), from(i)), gain, hn::LoadU(d, to + i)), d,
            to + i);
    }
  }

  /// The whole tiles that a voice sounds in. What lies before and after them it runs by itself.
  struct Turn {
    explicit Turn(const Voice& voice)
        : begin(std::min((voice.begin + kTile - 1) / kTile * kTile, voice.end)),
          end(std::max(voice.end / kTile * kTile, begin)) {}
    static constexpr int kTile = kLaneTile;
    int begin;
    int end;
  };

  /// Voices keep their state to themselves, so that they can start, end and be copied one by one. It is
  /// laid side by side only for a block. Outside its turn a lane runs idle, and is not heard.
  void across_voices(std::span<const Voice> voices) {
    const std::size_t width = std::max(std::bit_ceil(voices.size()), kLanes);
    std::array<std::uint64_t, kTimeTile / kLaneTile + 1>
        changes{};  // for each tile, the lanes whose turn begins or ends
    bool ragged = false;
    const bool together = std::ranges::all_of(voices, [&](const Voice& voice) {
      return voice.begin == 0 && voice.end == work_.frames && voice.end % kLaneTile == 0;
    });
    const std::uint64_t everyone = ~std::uint64_t{0} >> (64 - voices.size());
    if (together) changes[0] = changes[work_.frames / kLaneTile] = everyone;
    for (std::size_t lane = 0; lane < voices.size() && !together; ++lane) {
      const Turn turn(voices[lane]);
      if (voices[lane].begin < turn.begin) along_time(voices[lane], voices[lane].begin, turn.begin);
      ragged = ragged || turn.end < voices[lane].end;
      if (turn.begin == turn.end) continue;
      changes[turn.begin / kLaneTile] |= std::uint64_t{1} << lane;
      changes[turn.end / kLaneTile] |= std::uint64_t{1} << lane;
    }
    take_all_words(voices, width);
    for (const std::size_t word : kernel_.operand_words)
      slots_[kernel_.inputs + word] = {rows_ + word * width, width - 1};
    for (int k = 0; k < kernel_.inputs; ++k) slots_[k] = {register_at(k), kVaries};

    alignas(64) std::array<std::array<T, 4 * kLanes>, 2> gains{};
    std::uint64_t sounding = 0;
    for (int first = 0; first <= work_.frames; first += kLaneTile) {
      if ((sounding & changes[first / kLaneTile]) == everyone) {
        give_all_words_back(voices, width);
        break;
      }
      for (std::uint64_t left = changes[first / kLaneTile]; left != 0; left &= left - 1) {
        const auto lane = static_cast<std::size_t>(std::countr_zero(left));
        const bool begins = (sounding >> lane & 1U) == 0;
        gains[0][lane] = begins ? static_cast<T>(voices[lane].gains[0]) : 0;
        gains[1][lane] = begins ? static_cast<T>(voices[lane].gains[1]) : 0;
        if (begins && first > 0) take_words(voices[lane], lane, width);
        if (!begins) give_words_back(voices[lane], lane, width);
      }
      sounding ^= changes[first / kLaneTile];
      if (sounding == 0) continue;
      for (int k = 0; k < kernel_.inputs; ++k) gather_input(voices, sounding, k, first, width);
      run_code<D>({slots_, rows_, nullptr, width, 0, kLaneTile * width, &trouble_});
      const auto sum = std::cmp_less(std::popcount(sounding), width) ? Lanes<T>::template sum<true>
                                                                     : Lanes<T>::template sum<false>;
      for (std::size_t side = 0; side < sides(); ++side)
        sum(slots_[kernel_.outputs[side]], gains[side].data(), width, kLaneTile, target(side) + first);
    }
    if (!ragged) return;
    for (const Voice& voice : voices) along_time(voice, Turn(voice).end, voice.end);
  }

  void take_words(const Voice& voice, std::size_t lane, std::size_t width) const {
    for (int word = 0; word < kernel_.words; ++word)
      rows_[word * width + lane] = static_cast<const T*>(voice.words)[word];
  }

  void give_words_back(const Voice& voice, std::size_t lane, std::size_t width) const {
    for (const std::size_t word : kernel_.changing_words)
      static_cast<T*>(voice.words)[word] = rows_[word * width + lane];
  }

  /// Calls `move(words, rows)` for each whole vector of voices, and returns how many that covered.
  template <class Move>
  HWY_INLINE std::size_t move_all_words(std::span<const Voice> voices, Move move) const {
    std::size_t column = 0;
    for (; column + kLanes <= voices.size(); column += kLanes) {
      std::array<T*, kLanes> words;
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        words[lane] = static_cast<T*>(voices[column + lane].words);
      move(words.data(), rows_ + column);
    }
    return column;
  }

  void take_all_words(std::span<const Voice> voices, std::size_t width) const {
    std::size_t lane = move_all_words(voices, [&](T* const* words, T* rows) HWY_ATTR {
      Lanes<T>::gather(words, kernel_.words, rows, width);
    });
    for (; lane < width; ++lane) take_words(voices[std::min(lane, voices.size() - 1)], lane, width);
  }

  void give_all_words_back(std::span<const Voice> voices, std::size_t width) const {
    std::size_t lane = move_all_words(voices, [&](T* const* words, T* rows) HWY_ATTR {
      Lanes<T>::scatter(words, kernel_.words, rows, width);
    });
    for (; lane < voices.size(); ++lane) give_words_back(voices[lane], lane, width);
  }

  void gather_input(std::span<const Voice> voices, std::uint64_t sounding, int index, int first,
                    std::size_t width) const {
    alignas(64) std::array<std::array<T, kLaneTile>, kLanes> constants;
    for (std::size_t column = 0; column < width; column += kLanes) {
      std::array<const T*, kLanes> from;
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const Voice& voice = voices[std::min(column + lane, voices.size() - 1)];
        const Input& input = voice.inputs[index];
        if (input.samples != nullptr && (sounding >> (column + lane) & 1U) != 0) {
          from[lane] = samples_of(input) + (first - voice.begin);
          continue;
        }
        // An idle lane gets a value that its voice really has, so that it raises no trouble of its own.
        const auto value =
            hn::Set(d, input.samples != nullptr ? *samples_of(input) : static_cast<T>(input.constant));
        for (std::size_t row = 0; row < kLaneTile; row += kLanes) hn::Store(value, d, &constants[lane][row]);
        from[lane] = constants[lane].data();
      }
      Lanes<T>::gather(from.data(), kLaneTile, register_at(index) + column, width);
    }
  }

  const Run& work_;
  const Kernel& kernel_;
  Trouble& trouble_;
  Operand<T>* slots_;
  T* rows_;  // the words, each spread over a vector or a row of voices
  std::byte* registers_;
};

void run_kernel(const Run& work, Trouble& trouble) {
  if (work.kernel->exact) {
    Runner<double>(work, trouble).run();
  } else {
    Runner<float>(work, trouble).run();
  }
}

void sine_table(const SteadyState& state, float* table) {
  Oscillators<hn::ScalableTag<float>>::sine_table(state, table);
}

}  // namespace runnel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace runnel::dsp {

std::size_t scratch_bytes(const Kernel& kernel) { return HWY_STATIC_DISPATCH(scratch_size)(kernel); }
void run(const Run& work, Trouble& trouble) { RUNNEL_FOR_CHOSEN_TARGET(run_kernel)(work, trouble); }
void make_sine_table(const SteadyState& state, float* table) {
  RUNNEL_FOR_CHOSEN_TARGET(sine_table)(state, table);
}

}  // namespace runnel::dsp
#endif
