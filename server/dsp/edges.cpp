#include "server/dsp/edges.hpp"

#include <cmath>
#include <numbers>

namespace runnel::dsp {
namespace {

constexpr int kTerms = std::tuple_size_v<Edges::Polynomial>;

/// A windowed sinc that passes 15 kHz at 48 kHz, and stops what would fold back below 20 kHz at 44.1.
double impulse(double z) {
  constexpr double kCutoff = 0.4;  // of the sample rate
  constexpr double kBeta = 4.5;
  const double angle = 2 * std::numbers::pi * kCutoff * kEdgeSamples * z;
  return (angle == 0 ? 1 : std::sin(angle) / angle) * kaiser(z, kBeta);
}

/// Simpson's rule for the integral of impulse(t) * t^moment from 0 to z.
double integral(double z, int moment) {
  constexpr int kSteps = 64;
  double sum = 0;
  for (int i = 0; i <= kSteps; ++i) {
    const double t = z * i / kSteps;
    sum += impulse(t) * (moment == 0 ? 1 : t) * (i == 0 || i == kSteps ? 1 : i % 2 == 1 ? 4 : 2);
  }
  return sum * z / (3 * kSteps);
}

/// Interpolates at Chebyshev's extrema, which include z = 1, so the edge meets the plain wave exactly.
template <class Shape>
Edges::Polynomial fit(Shape shape) {
  std::array<double, kTerms> at{};
  std::array<double, kTerms> differences{};
  for (int i = 0; i < kTerms; ++i) {
    at[i] = std::cos(std::numbers::pi * i / (kTerms - 1)) / 2;
    differences[i] = shape(std::sqrt(at[i] + 0.5) + 1e-9);
  }
  for (int order = 1; order < kTerms; ++order) {
    for (int i = kTerms - 1; i >= order; --i)
      differences[i] = (differences[i] - differences[i - 1]) / (at[i] - at[i - order]);
  }
  std::array<double, kTerms> powers{};  // lowest first
  for (int i = kTerms - 1; i >= 0; --i) {
    for (int k = kTerms - 1; k > 0; --k) powers[k] = powers[k - 1] - at[i] * powers[k];
    powers[0] = differences[i] - at[i] * powers[0];
  }
  Edges::Polynomial polynomial{};
  for (int i = 0; i < kTerms; ++i) polynomial[i] = static_cast<float>(powers[kTerms - 1 - i]);
  return polynomial;
}

Edges work_out_edges() {
  const double area = integral(1, 0);
  const double moment = integral(1, 1);
  return {fit([&](double z) { return integral(z, 0) / area / z; }),
          fit([&](double z) { return (z * integral(z, 0) - integral(z, 1) + moment) / area; })};
}

double bessel(double x) {
  double sum = 1;
  double term = 1;
  for (int k = 1; term > 1e-12 * sum; ++k) sum += term *= x * x / (4 * k * k);
  return sum;
}

}  // namespace

double kaiser(double z, double beta) {
  return bessel(beta * std::sqrt(std::fmax(0, 1 - z * z))) / bessel(beta);
}

const Edges kEdges = work_out_edges();

}  // namespace runnel::dsp
