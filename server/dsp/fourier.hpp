#pragma once

#include <complex>
#include <span>

namespace runnel::dsp {

/// The unscaled Fourier transform of a power of two of points, in place and without allocating, so that
/// the audio thread may call it.
void fourier(std::span<std::complex<double>> points);

}  // namespace runnel::dsp
