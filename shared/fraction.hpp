#pragma once

#include <compare>
#include <cstdint>
#include <optional>

namespace runnel {

/// An exact ratio in lowest terms, with a positive denominator.
struct Fraction {
  std::int64_t numerator = 0;
  std::int64_t denominator = 1;

  friend bool operator==(const Fraction&, const Fraction&) = default;
  friend std::strong_ordering operator<=>(const Fraction& a, const Fraction& b) {
    __extension__ using Wide = __int128;
    return Wide{a.numerator} * b.denominator <=> Wide{b.numerator} * a.denominator;
  }
};

inline double to_double(Fraction a) {
  return static_cast<double>(a.numerator) / static_cast<double>(a.denominator);
}

/// The largest whole number that is not above it.
inline std::int64_t floor_of(Fraction a) {
  return a.numerator / a.denominator - (a.numerator % a.denominator < 0 ? 1 : 0);
}

// Each gives nothing where the result does not fit in 64 bits, or would divide by zero. None allocates.
std::optional<Fraction> make_fraction(std::int64_t numerator, std::int64_t denominator);
std::optional<Fraction> checked_add(Fraction a, Fraction b);
std::optional<Fraction> checked_subtract(Fraction a, Fraction b);
std::optional<Fraction> checked_multiply(Fraction a, Fraction b);
std::optional<Fraction> checked_divide(Fraction a, Fraction b);

}  // namespace runnel
