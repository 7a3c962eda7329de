#pragma once

// How an operation written for plain arguments comes to take patterns of them.

#include "server/ops/patterns/joining.hpp"
#include "server/ops/patterns/values.hpp"

namespace runnel::ops::patterns {

inline constexpr std::string_view kFamily = "Patterns";

/// The arguments of an operation on patterns, whose subject comes last.
struct Given : Arguments {
  Time time(std::size_t index) const { return time_in((*this)[index]); }
  std::int64_t whole(std::size_t index) const { return whole_in((*this)[index]); }
  double number(std::size_t index) const { return number_in((*this)[index]); }
  Pat pattern(std::size_t index) const { return to_pattern((*this)[index]); }
  Pat subject() const { return to_pattern(back()); }

  /// What the function before the subject makes of a pattern.
  Pat changed(const Pat& pattern) const { return transformed((*this)[size() - 2], pattern); }
  Pat changed() const { return changed(subject()); }

  /// The arguments as patterns; a single list stands for its items.
  Vector<Pat> patterns() const;
};

/// A pattern as it is, and a live stream such as a `control` as a signal of its present value. Otherwise
/// null.
Pat if_varying(const Value& argument);

using Build = Pat (*)(const Given&);

/// `build(arguments)`, where each of the first `count` that is a pattern gives its values in turn.
Pat lift(Build build, std::size_t count, Arguments arguments);
inline Pat lift(Build build, std::size_t count, std::initializer_list<Value> arguments) {
  return lift(build, count, Arguments(arguments.begin(), arguments.size()));
}

/// The pattern as the result of a call.
Value result_of(const Call& call, const Pat& pattern);

/// The whole implementation of an operation whose first `kPatterned` arguments may be patterns.
template <Build kBuild, std::size_t kPatterned = 0>
Value pattern_of(const Call& call) {
  return result_of(call, lift(kBuild, kPatterned, call));
}

}  // namespace runnel::ops::patterns
