#pragma once

namespace runnel::dsp {

// Loops over samples, on the widest vectors the processor has. None touches more than `count` elements.

void fill(float* out, float value, int count);
void narrow(float* out, const double* in, int count);
void widen(double* out, const float* in, int count);
void add_scaled(float* sum, const float* in, float gain, int count);
void add_scaled(double* sum, const double* in, double gain, int count);
float dot(const float* a, const float* b, int count);
bool all_finite(const float* in, int count);

/// out[i] = first + step * (from + i), rounded once from the same terms whatever `from` is.
void ramp(double* out, double first, double step, double from, int count);

/// The same, except that it writes on to the end of a vector, as a Block allows.
void ramp(float* out, double first, double step, double from, int count);

}  // namespace runnel::dsp
