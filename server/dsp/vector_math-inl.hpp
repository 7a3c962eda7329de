// Functions of vectors, with what the standard library gives outside their domains.
// Highway includes this once for each instruction set.
#if defined(RUNNEL_DSP_VECTOR_MATH) == defined(HWY_TARGET_TOGGLE)
#ifdef RUNNEL_DSP_VECTOR_MATH
#undef RUNNEL_DSP_VECTOR_MATH
#else
#define RUNNEL_DSP_VECTOR_MATH
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include <cmath>
#include <limits>
#include <numbers>

HWY_BEFORE_NAMESPACE();
namespace runnel::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class D>
inline constexpr bool kIsSingle = sizeof(hn::TFromD<D>) == sizeof(float);

/// The nearest whole numbers, without Highway's care for values out of range, which callers rule out.
template <class V>
HWY_INLINE auto nearest(V x) {
  using Whole = hn::Vec<hn::RebindToSigned<hn::DFromV<V>>>;
#if HWY_TARGET <= HWY_AVX3
  if constexpr (sizeof(V) == 64) return Whole{_mm512_cvtps_epi32(x.raw)};
#endif
#if HWY_TARGET <= HWY_AVX2
  if constexpr (sizeof(V) == 32) return Whole{_mm256_cvtps_epi32(x.raw)};
#endif
  if constexpr (sizeof(V) < 32) return Whole{hn::NearestInt(x)};
}

template <class D, class V>
HWY_INLINE V within_one(D d, V x) {
#if HWY_TARGET <= HWY_AVX3
  constexpr int kLesserSizeWithFirstSign = 2;
  if constexpr (sizeof(V) == 64)
    return V{_mm512_range_ps(x.raw, hn::Set(d, 1).raw, kLesserSizeWithFirstSign)};
#endif
  return hn::Clamp(x, hn::Set(d, -1), hn::Set(d, 1));
}

/// sin(2 pi x) for x from -1/2 to 1/2: a minimax polynomial, within 7e-7 and never above 1.
template <class D, class V>
HWY_INLINE V sine_of_cycles(D d, V x) {
  const V square = hn::Mul(x, x);
  V sum = hn::MulAdd(square, hn::Set(d, -12.271225929260254F), hn::Set(d, 41.20537185668945F));
  sum = hn::MulAdd(sum, square, hn::Set(d, -76.58009338378906F));
  sum = hn::MulAdd(sum, square, hn::Set(d, 81.59618377685547F));
  sum = hn::MulAdd(sum, square, hn::Set(d, -41.34142303466797F));
  return hn::Mul(hn::MulAdd(sum, square, hn::Set(d, 6.283182621002197F)), x);
}

/// x * (high + low), less the nearest multiple of `period`, a power of two. Adding and removing a number
/// too large to hold a fraction rounds, and `low` carries the bits that one float lacks.
template <class D, class V>
HWY_INLINE V wrapped_product(D d, V x, V high, V low, float period) {
  const V large = hn::Set(d, 0x1.8p23F * period);
  const V whole = hn::Sub(large, hn::MulAdd(x, high, large));
  return hn::MulAdd(x, high, hn::MulAdd(x, low, whole));
}

template <class D, class V>
HWY_INLINE V cycles_of_angle(D d, V x) {
  constexpr double kTurns = 0.5 / std::numbers::pi;
  constexpr auto kHigh = static_cast<float>(kTurns);
  return wrapped_product(d, x, hn::Set(d, kHigh), hn::Set(d, static_cast<float>(kTurns - kHigh)), 1);
}

/// An angle of any size that time can reach, brought to within pi of 0.
template <class D, class V>
HWY_INLINE V small_angle(D d, V x) {
  const V turns = hn::Round(hn::Mul(x, hn::Set(d, 0.5 / std::numbers::pi)));
  x = hn::NegMulAdd(turns, hn::Set(d, 0x1.921fb4p+2), x);
  x = hn::NegMulAdd(turns, hn::Set(d, 0x1.4442dp-22), x);
  return hn::NegMulAdd(turns, hn::Set(d, 0x1.8469898cc517p-46), x);
}

template <class D, class V>
HWY_INLINE V sine(D d, V x) {
  if constexpr (kIsSingle<D>) {
    return sine_of_cycles(d, cycles_of_angle(d, x));
  } else {
    return hn::Sin(d, small_angle(d, x));
  }
}

template <class D, class V>
HWY_INLINE V cosine(D d, V x) {
  if constexpr (kIsSingle<D>) {
    return sine_of_cycles(d, hn::Sub(hn::Set(d, 0.25F), hn::Abs(cycles_of_angle(d, x))));
  } else {
    return hn::Cos(d, small_angle(d, x));
  }
}

template <class D, class V>
HWY_INLINE V exponential(D d, V x) {
  const V largest = hn::Set(d, kIsSingle<D> ? 88.7F : 709.0F);
  const V result = hn::Exp(d, hn::Clamp(x, hn::Set(d, -1000), largest));
  return hn::IfThenElse(hn::Le(x, largest), result, hn::Add(x, hn::Inf(d)));
}

template <class D, class V>
HWY_INLINE V logarithm(D d, V x) {
  const V outside = hn::IfThenElse(hn::Eq(x, hn::Zero(d)), hn::Neg(hn::Inf(d)), hn::Sqrt(x));
  return hn::IfThenElse(hn::And(hn::Gt(x, hn::Zero(d)), hn::IsFinite(x)), hn::Log(d, x), outside);
}

template <class D, class V>
HWY_INLINE V hyperbolic_tangent(D d, V x) {
  const V limit = hn::Set(d, kIsSingle<D> ? 9 : 20);
  const V held = hn::Clamp(x, hn::Neg(limit), limit);
  if constexpr (kIsSingle<D>) {
    // A minimax ratio of polynomials, within 4e-7.
    const V square = hn::Mul(held, held);
    const auto quartic = [&](float a, float b, float c, float e) HWY_ATTR {
      const V high = hn::MulAdd(hn::MulAdd(square, hn::Set(d, a), hn::Set(d, b)), square, hn::Set(d, c));
      return hn::MulAdd(hn::MulAdd(high, square, hn::Set(d, e)), square, hn::Set(d, 1));
    };
    const V above = hn::Mul(held, quartic(1.33544057e-8F, 2.06088975e-5F, 0.00349557686F, 0.133810161F));
    return hn::IfThenElse(
        hn::IsNaN(x), x,
        within_one(d, hn::Div(above, quartic(7.7764536e-7F, 0.000328561642F, 0.0258769393F, 0.467143317F))));
  } else {
    return hn::IfThenElse(hn::IsNaN(x), x, hn::Tanh(d, held));
  }
}

template <class D, class V>
HWY_INLINE V power(D d, V x, V y) {
  const V size = exponential(d, hn::Mul(y, logarithm(d, hn::Abs(x))));
  const V half = hn::Mul(y, hn::Set(d, 0.5F));
  const V if_whole = hn::IfThenElse(hn::Eq(hn::Floor(half), half), size, hn::Neg(size));
  const V of_negative = hn::IfThenElse(hn::Eq(hn::Floor(y), y), if_whole, hn::NaN(d));
  return hn::IfThenElse(hn::Eq(y, hn::Zero(d)), hn::Set(d, 1),
                        hn::IfThenElse(hn::Lt(x, hn::Zero(d)), of_negative, size));
}

/// With the divisor's sign.
template <class D, class V>
HWY_INLINE V modulo(D d, V x, V y) {
  const V rest = hn::NegMulAdd(hn::Floor(hn::Div(x, y)), y, x);
  return hn::Add(rest, hn::IfThenElseZero(hn::Lt(hn::Mul(rest, y), hn::Zero(d)), y));
}

/// Halves go away from zero.
template <class D, class V>
HWY_INLINE V rounded(D d, V x) {
  const V whole = hn::Trunc(x);
  return hn::Add(whole, hn::IfThenElseZero(hn::Ge(hn::Abs(hn::Sub(x, whole)), hn::Set(d, 0.5F)),
                                           hn::CopySign(hn::Set(d, 1), x)));
}

}  // namespace runnel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
