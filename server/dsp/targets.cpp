#include "server/dsp/targets.hpp"

#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <cstdlib>

namespace runnel::dsp {
namespace {

constexpr std::array<std::int64_t, 4> kTargets{HWY_STATIC_TARGET, HWY_SSE4, HWY_AVX2, HWY_AVX3};

/// Each needs all that the one before does.
std::size_t targets_of_processor() {
#if HWY_ARCH_X86_64
  __builtin_cpu_init();
  const bool sse4 =
      __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("aes") && __builtin_cpu_supports("pclmul");
  const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                    __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  const bool avx3 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                    __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  return avx3 ? 4 : avx2 ? 3 : sse4 ? 2 : 1;
#else
  return 1;
#endif
}

bool can_run(std::size_t index) {
  const bool compiled = (HWY_TARGETS & kTargets[index]) != 0 && kTargets[index] != HWY_STATIC_TARGET;
  return index == 0 || (compiled && index < targets_of_processor());
}

// Choosing before `main` keeps the probing of the processor off the audio thread.
const bool kChosen = [] {
  const char* wanted = std::getenv("RUNNEL_VECTOR_TARGET");
  return (wanted != nullptr && choose_vector_target(wanted)) ||
         choose_vector_target(vector_targets().front());
}();

}  // namespace

std::size_t chosen_target = 0;

std::vector<std::string> vector_targets() {
  std::vector<std::string> names;
  for (std::size_t index = kTargets.size(); index-- > 0;) {
    if (can_run(index)) names.emplace_back(hwy::TargetName(kTargets[index]));
  }
  return names;
}

bool choose_vector_target(const std::string& name) {
  for (std::size_t index = 0; index < kTargets.size(); ++index) {
    if (!can_run(index) || name != hwy::TargetName(kTargets[index])) continue;
    chosen_target = index;
    return true;
  }
  return false;
}

}  // namespace runnel::dsp
