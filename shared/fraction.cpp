#include "shared/fraction.hpp"

#include <cstdlib>
#include <limits>
#include <numeric>
#include <utility>

namespace runnel {
namespace {

__extension__ using Wide = __int128;

bool fits(Wide value) {
  constexpr Wide kLimit = std::numeric_limits<std::int64_t>::max();
  return -kLimit <= value && value <= kLimit;
}

std::optional<Fraction> reduced(Wide numerator, Wide denominator) {
  if (denominator == 0) return std::nullopt;
  if (denominator < 0) {
    numerator = -numerator;
    denominator = -denominator;
  }
  if (fits(numerator) && fits(denominator)) {
    const Fraction narrow{static_cast<std::int64_t>(numerator), static_cast<std::int64_t>(denominator)};
    const std::int64_t divisor = narrow.denominator == 1 ? 1 : std::gcd(narrow.numerator, narrow.denominator);
    return divisor == 1 ? narrow : Fraction{narrow.numerator / divisor, narrow.denominator / divisor};
  }
  Wide divisor = numerator < 0 ? -numerator : numerator;
  for (Wide rest = denominator; rest != 0;) divisor = std::exchange(rest, divisor % rest);
  numerator /= divisor;
  denominator /= divisor;
  if (!fits(numerator) || !fits(denominator)) return std::nullopt;
  return Fraction{static_cast<std::int64_t>(numerator), static_cast<std::int64_t>(denominator)};
}

}  // namespace

std::optional<Fraction> make_fraction(std::int64_t numerator, std::int64_t denominator) {
  return reduced(numerator, denominator);
}

std::optional<Fraction> checked_add(Fraction a, Fraction b) {
  if (a.denominator == b.denominator) return reduced(Wide{a.numerator} + b.numerator, a.denominator);
  return reduced(Wide{a.numerator} * b.denominator + Wide{b.numerator} * a.denominator,
                 Wide{a.denominator} * b.denominator);
}

std::optional<Fraction> checked_subtract(Fraction a, Fraction b) {
  return checked_add(a, {-b.numerator, b.denominator});
}

std::optional<Fraction> checked_multiply(Fraction a, Fraction b) {
  return reduced(Wide{a.numerator} * b.numerator, Wide{a.denominator} * b.denominator);
}

std::optional<Fraction> checked_divide(Fraction a, Fraction b) {
  return reduced(Wide{a.numerator} * b.denominator, Wide{a.denominator} * b.numerator);
}

}  // namespace runnel
