#pragma once

// What nearly every file of operations needs.

#include <algorithm>
#include <cmath>

#include "server/engine/applied.hpp"
#include "server/engine/probe.hpp"
#include "server/engine/vector.hpp"

namespace runnel::ops {

using namespace engine;

/// A list as it is; a finite stream, or anything else that can be played, gathered into one.
Value to_list(const Value& value, const Context& context);
inline Value to_list(const Value& value) {
  return value.has_items() ? value : to_list(value, Context::for_evaluation());
}

/// A whole number from 0 up; anything else is a fault about `what`, and 0.
std::int64_t to_count(double number, std::string_view what);

/// Makes the stream of a call with other arguments, or for another operation.
inline Ref<Applied> apply_to(const Operation& operation, std::initializer_list<Value> arguments,
                             const Recipe& recipe, Holds holds, Ends ends) {
  return apply_recipe({Arguments(arguments.begin(), arguments.size()), operation}, recipe, holds, ends);
}

/// Calls a built-in operation, for one that is defined by others. The caller must declare their traits too.
template <class... Values>
Value builtin(std::string_view name, Values&&... arguments) {
  return (*find_operation(name))(std::forward<Values>(arguments)...);
}

inline double midi_to_hz(double pitch) { return 440 * std::exp2((pitch - 69) / 12); }
inline double hz_to_midi(double hz) { return 69 + 12 * std::log2(hz / 440); }
inline double db_to_gain(double decibels) { return decibels == 0 ? 1 : std::pow(10.0, decibels / 20); }

/// A small, fast generator of chance that is the same on every machine.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(scramble(seed + 0x7275)) {}

  std::uint64_t bits() { return scramble(state_ += kGoldenStep); }

  /// From 0 up to, but not including, 1.
  double unit() { return static_cast<double>(static_cast<std::int64_t>(bits() >> 11U)) * 0x1p-53; }
  std::size_t below(std::size_t count) {
    return static_cast<std::size_t>(unit() * static_cast<double>(count));
  }

 private:
  std::uint64_t state_;
};

/// A cursor that makes its numbers one at a time, by `bool Self::next_number(double&)`.
template <class Self>
class NumberCursor : public Cloning<Self, Cursor> {
 public:
  int pull(Block& out, int count) override {
    double* numbers = out.write_doubles();
    const Later later(0);
    int filled = 0;
    for (int& offset = runtime().offset;
         filled < count && static_cast<Self*>(this)->next_number(numbers[filled]); ++offset)
      ++filled;
    return filled;
  }

  bool next(Value& out) override {
    double number = 0;
    if (!static_cast<Self*>(this)->next_number(number)) return false;
    out = number;
    return true;
  }
};

}  // namespace runnel::ops
