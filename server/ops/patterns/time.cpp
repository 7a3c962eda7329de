#include "server/ops/patterns/time.hpp"

#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

namespace runnel::ops::patterns {
namespace {

constexpr std::string_view kOverflow = "a time in this pattern overflows a fraction of 64 bits";

Time or_fault(std::optional<Fraction> result) {
  if (!result) engine::fail(kOverflow);
  return result.value_or(Fraction{});
}

/// The first convergent of the number's continued fraction that reads back as the number.
std::optional<Time> simplest_equal(double number, double largest_denominator) {
  long double rest = number;
  long double top = 1;
  long double bottom = 0;
  long double earlier_top = 0;
  long double earlier_bottom = 1;
  while (true) {
    const long double whole = std::floor(rest);
    earlier_top = std::exchange(top, whole * top + earlier_top);
    earlier_bottom = std::exchange(bottom, whole * bottom + earlier_bottom);
    if (!(bottom <= largest_denominator && std::abs(top) < 0x1p62)) return std::nullopt;
    // A few units in the last place are forgiven, so that 0.1 + 0.2 is 3/10.
    if (std::abs(top / bottom - number) <= std::abs(number) * 0x1p-51)
      return Time(static_cast<std::int64_t>(top), static_cast<std::int64_t>(bottom));
    rest = 1 / (rest - whole);
  }
}

}  // namespace

Fraction Time::lowest() const {
  if (denominator == 1) return {numerator, 1};
  const std::int64_t divisor = std::gcd(numerator % denominator, denominator);
  return {numerator / divisor, denominator / divisor};
}

Time add_in_lowest_terms(Time a, Time b) { return or_fault(checked_add(a.lowest(), b.lowest())); }
Time multiply_in_lowest_terms(Time a, Time b) { return or_fault(checked_multiply(a.lowest(), b.lowest())); }

Time time_from(double number) {
  const double size = std::abs(number);
  if (!(size < 0x1p62)) return or_fault(std::nullopt);
  if (number == std::floor(number)) return static_cast<std::int64_t>(number);
  const bool is_short_decimal = std::round(number * 1e9) / 1e9 == number;
  const double finest = size < 1e-3 ? 0x1p62 : is_short_decimal ? 1e9 : 1e6;
  if (const std::optional<Time> exact = simplest_equal(size, finest)) return number < 0 ? -*exact : *exact;
  if (size < 1e-3) return or_fault(std::nullopt);
  // What no short fraction gives, such as a signal's value, is rounded so that sums of them stay short.
  constexpr std::int64_t kGrid = 1 << 20;
  const double whole = std::floor(number);
  return Time(static_cast<std::int64_t>(whole)) + Time(std::llround((number - whole) * kGrid), kGrid);
}

}  // namespace runnel::ops::patterns
