#include "server/ops/buffers/cycles.hpp"

#include <bit>
#include <numbers>

#include "server/dsp/cubic.hpp"
#include "server/dsp/fourier.hpp"

namespace runnel::ops {
namespace {

using Complex = std::complex<double>;

constexpr std::size_t kGuards = 4;  // one point before the cycle and three after spare reading any wrapping

/// The first `bins` of the transform of any number of points, by Goertzel's recurrence.
Vector<Complex> lowest_bins(const Vector<float>& table, std::size_t bins) {
  Vector<Complex> spectrum(bins);
  for (std::size_t bin = 0; bin < bins && spend(static_cast<std::int64_t>(table.size() / 64)); ++bin) {
    const Complex turn =
        std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(bin) / static_cast<double>(table.size()));
    double last = 0;
    double before = 0;
    for (const float sample : table) before = std::exchange(last, sample - before + 2 * turn.real() * last);
    spectrum[bin] = turn * last - before;
  }
  return spectrum;
}

Vector<Complex> all_bins(const Vector<float>& table) {
  Vector<Complex> spectrum(table.size());
  std::ranges::copy(table, spectrum.begin());
  if (spend(static_cast<std::int64_t>(table.size() / 4))) dsp::fourier(spectrum);
  return spectrum;
}

}  // namespace

Ref<Cycles> Cycles::of(const Clip& table) {
  if (table.cycles) return static_cast<Cycles*>(table.cycles.get());
  Ref<Cycles> cycles = make<Cycles>(table.channel(0));
  if (!failed()) table.cycles = cycles;
  return cycles;
}

Cycles::Cycles(const Vector<float>& table) {
  const std::size_t size = table.size();
  const std::size_t top = std::min<std::size_t>(size / 2, kHarmonics.back());
  const Vector<Complex> bins = std::has_single_bit(size) ? all_bins(table) : lowest_bins(table, top + 1);
  for (std::size_t bin = 0; bin <= top; ++bin)
    spectrum_.push_back(bins[bin] * (bin == 0 || 2 * bin == size ? 1.0 : 2.0) / static_cast<double>(size));
  while (static_cast<std::size_t>(kHarmonics[fullest_]) < top) ++fullest_;
}

std::size_t Cycles::version_for(double harmonics, std::size_t near) {
  while (kHarmonics[near] > harmonics) --near;
  while (near + 1 < kHarmonics.size() && kHarmonics[near + 1] <= harmonics) ++near;
  return near;
}

void Cycles::build(std::size_t version) {
  const std::size_t bins = std::min<std::size_t>(kHarmonics[version] + 1, spectrum_.size());
  // Eight points to the shortest wave are enough for a cubic.
  const std::size_t size = std::bit_ceil(std::max<std::size_t>(512, 8 * (bins - 1)));
  Vector<Complex> points(size);
  for (std::size_t bin = 0; bin < bins; ++bin) points[bin] = std::conj(spectrum_[bin]);
  spend(static_cast<std::int64_t>(size / 4));
  dsp::fourier(points);
  Vector<float>& samples = versions_[version];
  samples.resize(size + kGuards);
  for (std::size_t i = 0; i < samples.size(); ++i)
    samples[i] = static_cast<float>(points[(i - 1) & (size - 1)].real());
}

float Cycles::at(std::size_t version, double phase) {
  version = std::min(version, fullest_);
  if (versions_[version].empty()) build(version);
  const Vector<float>& samples = versions_[version];
  const double place = phase * static_cast<int>(samples.size() - kGuards);
  const auto index = static_cast<int>(place);
  const auto weights = dsp::cubic_weights(static_cast<float>(place - index));
  const float* round = samples.data() + index;
  return (weights[0] * round[0] + weights[1] * round[1]) + (weights[2] * round[2] + weights[3] * round[3]);
}

}  // namespace runnel::ops
