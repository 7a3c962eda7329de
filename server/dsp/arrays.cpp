#include "server/dsp/arrays.hpp"

#include <algorithm>
#include <cmath>

#include "server/dsp/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "server/dsp/arrays.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace runnel::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Calls `step(tag, index)` on whole vectors, and then on single elements.
template <class T, class Step>
HWY_INLINE void for_each(int count, Step step) {
  constexpr int kLanes = hn::MaxLanes(hn::ScalableTag<T>());
  int i = 0;
  for (; i + kLanes <= count; i += kLanes) step(hn::ScalableTag<T>(), i);
  for (; i < count; ++i) step(hn::CappedTag<T, 1>(), i);
}

void fill_singles(float* out, float value, int count) {
  for_each<float>(count, [=](auto d, int i) HWY_ATTR { hn::StoreU(hn::Set(d, value), d, out + i); });
}

void narrow_doubles(float* out, const double* in, int count) {
  for_each<double>(count, [=](auto d, int i) HWY_ATTR {
    const hn::Rebind<float, decltype(d)> narrow;
    hn::StoreU(hn::DemoteTo(narrow, hn::LoadU(d, in + i)), narrow, out + i);
  });
}

void widen_singles(double* out, const float* in, int count) {
  for_each<double>(count, [=](auto d, int i) HWY_ATTR {
    hn::StoreU(hn::PromoteTo(d, hn::LoadU(hn::Rebind<float, decltype(d)>(), in + i)), d, out + i);
  });
}

template <class T>
HWY_INLINE void add_scaled_any(T* sum, const T* in, T gain, int count) {
  for_each<T>(count, [=](auto d, int i) HWY_ATTR {
    hn::StoreU(hn::MulAdd(hn::LoadU(d, in + i), hn::Set(d, gain), hn::LoadU(d, sum + i)), d, sum + i);
  });
}

void add_singles(float* sum, const float* in, float gain, int count) { add_scaled_any(sum, in, gain, count); }
void add_doubles(double* sum, const double* in, double gain, int count) {
  add_scaled_any(sum, in, gain, count);
}

float dot_singles(const float* a, const float* b, int count) {
  const hn::ScalableTag<float> d;
  constexpr int kLanes = hn::MaxLanes(d);
  auto sums = hn::Zero(d);
  int i = 0;
  for (; i + kLanes <= count; i += kLanes) sums = hn::MulAdd(hn::LoadU(d, a + i), hn::LoadU(d, b + i), sums);
  float sum = hn::GetLane(hn::SumOfLanes(d, sums));
  for (; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

bool singles_are_finite(const float* in, int count) {
  bool finite = true;
  for_each<float>(
      count, [&](auto d, int i) HWY_ATTR { finite &= hn::AllTrue(d, hn::IsFinite(hn::LoadU(d, in + i))); });
  return finite;
}

void ramp_doubles(double* out, double first, double step, double from, int count) {
  for_each<double>(count, [=](auto d, int i) HWY_ATTR {
    const auto indices = hn::Add(hn::Iota(d, 0), hn::Set(d, from + i));
    hn::StoreU(hn::Add(hn::Mul(indices, hn::Set(d, step)), hn::Set(d, first)), d, out + i);
  });
}

void ramp_singles(float* out, double first, double step, double from, int count) {
  // Counting from the nearest multiple of kSpan keeps 32 bits enough, however long the line is.
  constexpr std::int64_t kSpan = 1 << 16;
  for (auto index = static_cast<std::int64_t>(from); count > 0;) {
    const auto offset = static_cast<int>(index % kSpan);
    const int length = std::min(count, static_cast<int>(kSpan) - offset);
    const auto base = static_cast<float>(first + step * static_cast<double>(index - offset));
    const hn::ScalableTag<float> d;
    const auto slope = hn::Set(d, static_cast<float>(step));
    auto indices = hn::Add(hn::Iota(d, 0), hn::Set(d, static_cast<float>(offset)));
#pragma GCC unroll 4
    for (int i = 0; i < length; i += hn::MaxLanes(d)) {
      hn::StoreU(hn::MulAdd(indices, slope, hn::Set(d, base)), d, out + i);
      indices = hn::Add(indices, hn::Set(d, hn::MaxLanes(d)));
    }
    out += length;
    index += length;
    count -= length;
  }
}

}  // namespace runnel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace runnel::dsp {

void fill(float* out, float value, int count) { RUNNEL_FOR_CHOSEN_TARGET(fill_singles)(out, value, count); }
void narrow(float* out, const double* in, int count) {
  RUNNEL_FOR_CHOSEN_TARGET(narrow_doubles)(out, in, count);
}
void widen(double* out, const float* in, int count) {
  RUNNEL_FOR_CHOSEN_TARGET(widen_singles)(out, in, count);
}
void add_scaled(float* sum, const float* in, float gain, int count) {
  RUNNEL_FOR_CHOSEN_TARGET(add_singles)(sum, in, gain, count);
}
void add_scaled(double* sum, const double* in, double gain, int count) {
  RUNNEL_FOR_CHOSEN_TARGET(add_doubles)(sum, in, gain, count);
}
float dot(const float* a, const float* b, int count) {
  return RUNNEL_FOR_CHOSEN_TARGET(dot_singles)(a, b, count);
}
bool all_finite(const float* in, int count) {
  return RUNNEL_FOR_CHOSEN_TARGET(singles_are_finite)(in, count);
}
void ramp(double* out, double first, double step, double from, int count) {
  RUNNEL_FOR_CHOSEN_TARGET(ramp_doubles)(out, first, step, from, count);
}
void ramp(float* out, double first, double step, double from, int count) {
  RUNNEL_FOR_CHOSEN_TARGET(ramp_singles)(out, first, step, from, count);
}

}  // namespace runnel::dsp
#endif
