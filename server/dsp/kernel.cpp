// The scalar side of kernels. The vector side is kernel_runner.cpp.
#include "server/dsp/kernel.hpp"

#include <algorithm>
#include <cmath>

#include "server/dsp/edges.hpp"

namespace runnel::dsp {

int state_words(Opcode opcode) {
  switch (opcode) {
    case Opcode::kSteadyPhase:
    case Opcode::kSteadySine:
      return sizeof(SteadyState) / sizeof(float);
    case Opcode::kRunningPhase:
    case Opcode::kSweptPhase:
    case Opcode::kSweptSine:
    case Opcode::kLines:
    case Opcode::kLag:
    case Opcode::kFollow:
      return 1;
    case Opcode::kLowpass:
    case Opcode::kTwoPole:
      return 2;
    case Opcode::kLadder:
      return 4;
    default:
      return 0;
  }
}

double evaluate(Opcode opcode, double a, double b, double c) {
  switch (opcode) {
    case Opcode::kAdd:
      return a + b;
    case Opcode::kMultiply:
      return a * b;
    case Opcode::kMultiplyAdd:
      return a * b + c;
    case Opcode::kDivide:
      return a / b;
    case Opcode::kModulo: {
      // Whole numbers are common, and dividing them is several times quicker than fmod.
      const bool whole = std::abs(a) < 0x1p53 && b >= 1 && b < 0x1p53 &&
                         a == static_cast<double>(static_cast<std::int64_t>(a)) &&
                         b == static_cast<double>(static_cast<std::int64_t>(b));
      const double rest =
          whole ? static_cast<double>(static_cast<std::int64_t>(a) % static_cast<std::int64_t>(b))
                : std::fmod(a, b);
      return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
    }
    case Opcode::kPower:
      return std::pow(a, b);
    case Opcode::kMinimum:
      return std::min(a, b);
    case Opcode::kMaximum:
      return std::max(a, b);
    case Opcode::kAbsolute:
      return std::abs(a);
    case Opcode::kFloor:
      return std::floor(a);
    case Opcode::kRound:
      return std::round(a);
    case Opcode::kSquareRoot:
      return std::sqrt(a);
    case Opcode::kSin:
      return std::sin(a);
    case Opcode::kCos:
      return std::cos(a);
    case Opcode::kTanh:
      return std::tanh(a);
    case Opcode::kExp:
      return std::exp(a);
    case Opcode::kLog:
      return std::log(a);
    case Opcode::kLess:
      return a < b ? 1 : 0;
    case Opcode::kLessOrEqual:
      return a <= b ? 1 : 0;
    case Opcode::kEqual:
      return a == b ? 1 : 0;
    case Opcode::kSelect:
      return a != 0 ? b : c;
    default:
      return a;
  }
}

std::uint64_t to_fixed_point(double cycles) {
  if (!(std::abs(cycles) < 0.5)) cycles = std::isfinite(cycles) ? cycles - std::round(cycles) : 0;
  return static_cast<std::uint64_t>(static_cast<std::int64_t>(cycles * 0x1p63)) << 1U;
}

SteadyState SteadyState::at(double cycles_per_sample, double phase) {
  constexpr std::uint64_t kFineMask = (1U << kFineBits) - 1;
  constexpr int kUnused = 32 - kFineBits;
  // Rounding up makes a period of a whole number of samples wrap on its sample, not just short of it.
  const std::uint64_t exact = to_fixed_point(cycles_per_sample);
  const std::uint64_t increment =
      exact % (1ULL << 32U) == 0 ? exact : exact + (std::uint64_t{3} << (kUnused - 1));
  return {static_cast<std::uint32_t>(to_fixed_point(phase) >> 32U),
          0,
          static_cast<std::uint32_t>(increment >> 32U),
          static_cast<std::uint32_t>((increment >> kUnused) & kFineMask),
          0,
          0,
          1};
}

void skip_oscillators(const Kernel& kernel, void* words, std::int64_t samples) {
  for (const Instruction& instruction : kernel.code) {
    if (instruction.opcode != Opcode::kSteadyPhase && instruction.opcode != Opcode::kSteadySine) continue;
    float* place = static_cast<float*>(words) + instruction.state;
    SteadyState::read(place).advanced(samples).write_position(place);
  }
}

float steepness_of(std::uint32_t increment) {
  return (1.0F / kEdgeSamples) /
         std::max(std::abs(static_cast<float>(static_cast<std::int32_t>(increment))), 1.0F);
}

}  // namespace runnel::dsp
