#include "tests/support/measure.hpp"

#include <cmath>
#include <complex>

namespace runnel::tests {
namespace {

/// Unlike std::max, it does not hide a NaN.
double worse(double so_far, double error) {
  return std::isnan(error) ? INFINITY : std::max(so_far, std::abs(error));
}

}  // namespace

double worst_error(std::span<const float> sound, const std::function<double(double)>& expected) {
  double worst = sound.empty() ? INFINITY : 0;
  for (std::size_t i = 0; i < sound.size(); ++i)
    worst = worse(worst, sound[i] - expected(static_cast<double>(i) / kRate));
  return worst;
}

double worst_difference(std::span<const float> a, std::span<const float> b) {
  if (a.size() != b.size()) return INFINITY;
  double worst = 0;
  for (std::size_t i = 0; i < a.size(); ++i) worst = worse(worst, a[i] - b[i]);
  return worst;
}

double rms(std::span<const float> sound) {
  double sum = 0;
  for (const double sample : sound) sum += sample * sample;
  return std::sqrt(sum / static_cast<double>(sound.size()));
}

double amplitude_at(std::span<const float> sound, double hz) {
  std::complex<double> sum;
  const auto length = static_cast<double>(sound.size());
  for (std::size_t i = 0; i < sound.size(); ++i) {
    const auto at = static_cast<double>(i);
    sum += sound[i] * (1 - std::cos(kTurn * at / length)) * std::polar(1.0, -kTurn * hz * at / kRate);
  }
  return 2 * std::abs(sum) / length;
}

double decibels(double ratio) { return 20 * std::log10(ratio); }

}  // namespace runnel::tests
