#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace runnel::dsp {

/// The instruction sets that this binary and processor both have, best first.
std::vector<std::string> vector_targets();

/// Uses that instruction set from now on; false if it is not among `vector_targets`. Call it before the
/// audio thread starts.
bool choose_vector_target(const std::string& name);

/// An index into the list in RUNNEL_FOR_CHOSEN_TARGET.
extern std::size_t chosen_target;

template <auto kPlain, decltype(kPlain)... kOthers>
inline constexpr decltype(kPlain) kVersions[] = {kPlain, kOthers...};

}  // namespace runnel::dsp

/// The version of a function that Highway compiled for the chosen target. Highway's own dispatch needs its
/// shared library, which spends 2 ms on calibrating a timer whenever it is loaded.
#define RUNNEL_FOR_CHOSEN_TARGET(function)                                            \
  ::runnel::dsp::kVersions<&HWY_STATIC_DISPATCH(function), HWY_CHOOSE_SSE4(function), \
                           HWY_CHOOSE_AVX2(function),                                 \
                           HWY_CHOOSE_AVX3(function)>[::runnel::dsp::chosen_target]
