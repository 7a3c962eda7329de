#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace runnel::dsp {

/// A phase is a 32-bit fraction of a cycle, carried in the bits of a float. Operands are a, b, c ...
enum class Opcode : std::uint8_t {
  // Pointwise, in either precision.
  kCopy,
  kAdd,
  kMultiply,
  kMultiplyAdd,
  kDivide,
  kModulo,
  kPower,
  kMinimum,
  kMaximum,
  kAbsolute,
  kFloor,
  kRound,
  kSquareRoot,
  kSin,
  kCos,
  kTanh,
  kExp,
  kLog,
  kLess,  // comparisons give 0 or 1
  kLessOrEqual,
  kEqual,
  kSelect,  // b where a is not 0, otherwise c

  // Pointwise on phases, in single precision.
  kToPhase,    // a times the sum of b and the much smaller c, modulo 2^32
  kAddPhases,  // a, b
  kSteepness,  // from an increment, what kSawAt and kTriangleAt need for b
  kSineAt,
  kSawAt,
  kTriangleAt,
  kRampAt,
  kNoiseAt,

  // With state that can be worked out for many samples at once.
  kSteadyPhase,   // state: a SteadyState
  kSteadySine,    // the same, and a table from `make_sine_table`; across voices, the last bits differ
  kRunningPhase,  // a: the increment
  kSweptPhase,    // the increment is a times b, which must fit in 32 bits, plus the phase c
  kSweptSine,     // kSineAt of that
  kLines,         // state: see kLineWords

  // Recurrences: each sample waits for the one before.
  kLag,      // a: input, b: the share of the distance covered each sample
  kFollow,   // the same, with b for rising and c for falling
  kLowpass,  // a: input, b: cutoff as an angle, pi / 2 at Nyquist, c: 1 / Q
  kTwoPole,  // the same, and the gains of its high, band and low outputs
  kLadder,   // a: input, b: cutoff as an angle, c: feedback below 4

  // Without a result.
  kRemember,     // out, a word, becomes a; this closes a loop
  kCheckFinite,  // a; b: a tag for the Trouble
  kCheckAngle,   // the same, for a cutoff; it looks only at some samples
};

inline bool is_recurrence(Opcode opcode) { return opcode >= Opcode::kLag && opcode <= Opcode::kRemember; }

/// The words of state that an instruction needs.
int state_words(Opcode opcode);

/// What a pointwise opcode of either precision gives for one sample.
double evaluate(Opcode opcode, double a, double b = 0, double c = 0);

/// An index into a kernel's inputs, then its words, then its registers.
using Slot = std::uint16_t;

inline constexpr int kMaxOperands = 6;

struct Instruction {
  Opcode opcode = Opcode::kCopy;
  Slot out = 0;
  std::array<Slot, kMaxOperands> operands{};
  std::uint16_t state = 0;  // its first word
  std::uint16_t table = 0;
};

/// A flat program for one voice's samples. It holds no state, so any number of voices can share it.
struct Kernel {
  std::span<const Instruction> code;
  std::size_t loop_begin = 0;  // the instructions in between run one sample at a time
  std::size_t loop_end = 0;
  std::span<const std::uint16_t> operand_words;  // those that instructions name by slot
  std::span<const std::uint16_t> changing_words;
  int inputs = 0;
  int words = 0;
  int registers = 0;
  std::array<Slot, 2> outputs{};  // for the left and right target; often the same
  bool exact = false;             // everything is a double rather than a float
  bool recurrent = false;
};

/// The words of kLines are its position and its number of lines, and then for each line the frame that it
/// begins on, its first value and its slope. Frames are whole numbers. The last line is flat and lies past
/// the voice's end, for lanes that run idle.
inline constexpr int kLinesHeadWords = 2;
inline constexpr int kLineWords = 3;

inline constexpr int kTableSize = 32;
inline constexpr int kMaxLanes = 64;

/// Samples for a kernel, in its precision. They can be read to the end of a whole vector.
struct Input {
  const void* samples = nullptr;  // null for a constant
  double constant = 0;
};

struct Voice {
  void* words = nullptr;
  const float* tables = nullptr;
  const Input* inputs = nullptr;
  std::array<double, 2> gains{1, 1};
  int begin = 0;  // the frames of the run that it sounds in; its inputs start at `begin`
  int end = 0;
};

/// The tag of the first check of each kind that failed, or -1.
struct Trouble {
  double not_finite = -1;
  double cutoff = -1;
};

/// Voices of one kernel, and where their sum goes.
struct Run {
  const Kernel* kernel = nullptr;
  std::span<const Voice> voices;
  int frames = 0;  // up to 1024
  std::array<void*, 2>
      targets{};    // in the kernel's precision, with room for a vector more; the second may be null
  bool add = true;  // to the targets; otherwise there is one voice, which overwrites them
  std::byte* scratch = nullptr;  // `scratch_bytes`, aligned to 64
};

std::size_t scratch_bytes(const Kernel& kernel);

/// Vectors run along time, except that several voices of a recurrent kernel become the lanes of vectors.
void run(const Run& work, Trouble& trouble);

/// An oscillator at a fixed frequency. Its phase has 21 more bits than the 32 it shows, and is advanced in
/// whole numbers, so it is the same however time is cut into blocks.
struct SteadyState {
  static constexpr int kFineBits = 21;

  static SteadyState at(double cycles_per_sample, double phase);

  // Word by word: a wide load just after narrow stores would stall the processor.
  static SteadyState read(const float* words) {
    const auto word = [words](int k) { return std::bit_cast<std::uint32_t>(words[k]); };
    return {word(0), word(1), word(2), word(3), word(4), 0, 1};
  }
  void write_position(float* words) const {
    words[0] = std::bit_cast<float>(phase);
    words[1] = std::bit_cast<float>(fine_phase);
    words[4] = std::bit_cast<float>(age);
  }

  SteadyState advanced(std::int64_t samples) const {
    SteadyState later = *this;
    const std::int64_t fine = fine_phase + samples * fine_increment;
    later.phase += static_cast<std::uint32_t>(samples * increment + (fine >> kFineBits));
    later.fine_phase = static_cast<std::uint32_t>(fine) & ((1U << kFineBits) - 1);
    later.age = static_cast<std::uint32_t>(age + samples) % (kTableSize / 2);
    return later;
  }

  std::uint32_t phase;
  std::uint32_t fine_phase;
  std::uint32_t increment;
  std::uint32_t fine_increment;
  std::uint32_t age;  // in samples, modulo the length of a table
  float step_sine;    // of one sample's turn; only for kSteadySine in a recurrent kernel
  float step_cosine;
};

/// Moves a voice's steady oscillators on by `samples`, and leaves its other words as they are.
void skip_oscillators(const Kernel& kernel, void* words, std::int64_t samples);

/// Fills the kTableSize floats that kSteadySine needs.
void make_sine_table(const SteadyState& state, float* table);

/// A number of cycles as a phase of 64 bits; 0 for one that is not finite.
std::uint64_t to_fixed_point(double cycles);

/// What kSteepness gives.
float steepness_of(std::uint32_t increment);

}  // namespace runnel::dsp
