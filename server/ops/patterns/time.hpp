#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>

#include "server/engine/runtime.hpp"
#include "shared/fraction.hpp"

namespace runnel::ops::patterns {

/// An exact number of cycles. Unlike a Fraction it is brought to lowest terms only when it grows, which
/// spares most of the cost of a query. What does not fit in 64 bits is a fault, and 0.
struct Time {
  constexpr Time(std::int64_t whole = 0) : numerator(whole) {}
  constexpr Time(std::int64_t top, std::int64_t bottom) : numerator(top), denominator(bottom) {}
  constexpr Time(Fraction exact) : Time(exact.numerator, exact.denominator) {}

  Fraction lowest() const;
  double number() const { return to_double({numerator, denominator}); }

  /// The cycle that it lies in.
  std::int64_t cycle() const { return denominator == 1 ? numerator : floor_of({numerator, denominator}); }

  /// How far into its cycle it lies, from 0 up to 1.
  Time phase() const {
    const std::int64_t rest = numerator % denominator;
    return {rest < 0 ? rest + denominator : rest, denominator};
  }

  friend std::strong_ordering operator<=>(Time a, Time b) {
    return Fraction{a.numerator, a.denominator} <=> Fraction{b.numerator, b.denominator};
  }
  friend bool operator==(Time a, Time b) { return (a <=> b) == 0; }

  std::int64_t numerator;
  std::int64_t denominator = 1;  // above 0
};

Time add_in_lowest_terms(Time a, Time b);
Time multiply_in_lowest_terms(Time a, Time b);

/// Whether the terms are so small that no product of two, and no sum of two products, overflows.
inline bool are_small(Time a, Time b) {
  constexpr std::uint64_t kNumerators = std::uint64_t{1} << 41U;
  const auto folded = [](Time t) { return static_cast<std::uint64_t>(t.numerator) + kNumerators; };
  return (folded(a) | folded(b)) < 2 * kNumerators && (a.denominator | b.denominator) < 1 << 20;
}

inline Time operator-(Time a) { return {-a.numerator, a.denominator}; }

inline Time operator+(Time a, Time b) {
  if (!are_small(a, b)) return add_in_lowest_terms(a, b);
  if (a.denominator == b.denominator) return {a.numerator + b.numerator, a.denominator};
  return {a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator};
}

inline Time operator-(Time a, Time b) { return a + -b; }

inline Time operator*(Time a, Time b) {
  std::int64_t numerator = 0;
  if (!are_small(a, b) || __builtin_mul_overflow(a.numerator, b.numerator, &numerator) ||
      numerator == INT64_MIN) {
    return multiply_in_lowest_terms(a, b);
  }
  return {numerator, a.denominator * b.denominator};
}

/// 1 over it; 0 for 0, so that `slow 0` is as silent as `fast 0`.
inline Time inverse(Time a) {
  if (a.numerator == 0) return 0;
  return a.numerator > 0 ? Time(a.denominator, a.numerator) : Time(-a.denominator, -a.numerator);
}

inline Time operator/(Time a, Time b) { return a * inverse(b); }

/// The fraction that a number stands for, such as 1/10 for 0.1 and 1/3 for (/ 1 3).
Time time_from(double number);

/// Division that rounds down, and its remainder, for a divisor above 0.
inline std::int64_t quotient(std::int64_t a, std::int64_t b) { return floor_of({a, b}); }
inline std::int64_t modulo(std::int64_t a, std::int64_t b) { return Time(a, b).phase().numerator; }

/// From `begin` up to `end`. One without width is the instant `begin`.
struct Span {
  Time begin;
  Time end;

  bool is_instant() const { return begin == end; }
  Time width() const { return end - begin; }
  friend bool operator==(const Span&, const Span&) = default;
};

/// Narrows `span` to what it shares with `other`. False when that is nothing.
inline bool narrow(Span& span, const Span& other) {
  const Span shared{std::max(span.begin, other.begin), std::min(span.end, other.end)};
  const std::strong_ordering order = shared.begin <=> shared.end;
  if (order > 0) return false;
  const auto only_touches = [&](const Span& wide) { return wide.end == shared.end && !wide.is_instant(); };
  if (order == 0 && (only_touches(span) || only_touches(other))) return false;
  span = shared;
  return true;
}

/// Calls `visit(cycle, piece)` for the piece of the span in each cycle that it reaches.
template <class Visit>
void for_each_cycle(Span span, Visit visit) {
  for (std::int64_t cycle = span.begin.cycle(); engine::spend(); ++cycle) {
    const Time next = Time(cycle) + 1;
    const bool last = span.end <= next;
    visit(cycle, Span{span.begin, last ? span.end : next});
    if (last) return;
    span.begin = next;
  }
}

}  // namespace runnel::ops::patterns
