#include "server/dsp/sinc.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>

#include "server/dsp/arrays.hpp"

namespace runnel::dsp {
namespace {

constexpr int kPointsACrossing = 512;

/// The Bessel function I0, given the square of its argument.
double bessel(double square) {
  double sum = 1;
  for (int k = 16; k > 0; --k) sum = 1 + sum * square * (0.25 / (k * k));
  return sum;
}

/// One side of a sinc under a Kaiser window, unscaled.
std::vector<double> make_shape() {
  constexpr double kBeta = 8;
  constexpr int kPoints = Sinc::kZeroCrossings * kPointsACrossing;
  std::vector<double> shape(kPoints + 2);
  for (int i = 0; i < kPoints; ++i) {
    const double angle = std::numbers::pi * i / kPointsACrossing;
    const double out = static_cast<double>(i) / kPoints;
    shape[i] = (i == 0 ? 1 : std::sin(angle) / angle) * bessel(kBeta * kBeta * (1 - out * out));
  }
  return shape;
}

double shape_at(double crossings) {
  static const std::vector<double> kShape = make_shape();
  const double place = std::min<double>(std::abs(crossings), Sinc::kZeroCrossings) * kPointsACrossing;
  const auto index = static_cast<int>(place);
  return kShape[index] + (kShape[index + 1] - kShape[index]) * (place - index);
}

/// A whole tone apart, so that changing from one to the next touches only the edge of hearing.
std::vector<Sinc> make_bank() {
  std::vector<Sinc> bank;
  for (int step = 0; std::exp2(step / 6.0) <= Sinc::kFastest; ++step)
    bank.emplace_back(std::exp2(step / 6.0));
  return bank;
}

}  // namespace

const Sinc& Sinc::for_speed(double speed) {
  static const std::vector<Sinc> kBank = make_bank();
  const Sinc* sinc = kBank.data();
  while (sinc->speed_ < speed && sinc != &kBank.back()) ++sinc;
  return *sinc;
}

Sinc::Sinc(double speed)
    : speed_(speed),
      reach_(static_cast<int>(std::ceil(kZeroCrossings * speed / 8)) * 8),  // whole vectors
      phases_(static_cast<int>(std::ceil(128 / speed))) {
  const std::size_t taps = std::size_t{2} * reach_;
  weights_.resize(taps * (phases_ + 1));
  for (int phase = 0; phase <= phases_; ++phase) {
    const std::span<float> row(weights_.data() + taps * phase, taps);
    const double centre = reach_ - 1 + static_cast<double>(phase) / phases_;
    for (int tap = 0; tap < 2 * reach_; ++tap)
      row[tap] = static_cast<float>(shape_at((tap - centre) / speed));
    const double scale = 1 / std::accumulate(row.begin(), row.end(), 0.0);
    for (float& weight : row) weight = static_cast<float>(weight * scale);
  }
}

float Sinc::at(const float* window, double fraction) const {
  if (fraction == 0 && speed_ == 1) return window[reach_ - 1];
  const int taps = 2 * reach_;
  const int phase = std::min(static_cast<int>(fraction * phases_), phases_ - 1);
  const float* row = weights_.data() + std::ptrdiff_t{phase} * taps;
  const float before = dot(window, row, taps);
  return before + (dot(window, row + taps, taps) - before) * static_cast<float>(fraction * phases_ - phase);
}

}  // namespace runnel::dsp
