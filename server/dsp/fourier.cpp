#include "server/dsp/fourier.hpp"

#include <numbers>
#include <utility>

namespace runnel::dsp {

void fourier(std::span<std::complex<double>> points) {
  const std::size_t size = points.size();
  for (std::size_t i = 1, mirrored = 0; i < size; ++i) {
    std::size_t bit = size / 2;
    for (; (mirrored & bit) != 0; bit /= 2) mirrored ^= bit;
    mirrored |= bit;
    if (i < mirrored) std::swap(points[i], points[mirrored]);
  }
  for (std::size_t half = 1; half < size; half *= 2) {
    const std::complex<double> step = std::polar(1.0, -std::numbers::pi / static_cast<double>(half));
    std::complex<double> turn = 1;
    for (std::size_t first = 0; first < half; ++first, turn *= step) {
      for (std::size_t i = first; i < size; i += 2 * half) {
        const std::complex<double> odd = points[i + half] * turn;
        points[i + half] = points[i] - odd;
        points[i] += odd;
      }
    }
  }
}

}  // namespace runnel::dsp
