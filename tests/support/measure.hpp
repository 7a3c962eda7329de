#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace runnel::tests {

inline constexpr double kRate = 48000;
inline constexpr double kTurn = 6.283185307179586;

/// The largest difference from `expected(seconds)`.
double worst_error(std::span<const float> sound, const std::function<double(double)>& expected);

/// The largest difference; infinite when the lengths differ.
double worst_difference(std::span<const float> a, std::span<const float> b);

double rms(std::span<const float> sound);

/// The amplitude of the sine at `hz`, through a Hann window.
double amplitude_at(std::span<const float> sound, double hz);

double decibels(double ratio);

}  // namespace runnel::tests
