#pragma once

#include <cstdint>

#include "server/engine/code.hpp"
#include "server/engine/vector.hpp"

namespace runnel::engine {

/// The values of a program's definitions in one performance.
struct Globals {
  enum class State : std::uint8_t { kWaiting, kEvaluating, kKnown };

  explicit Globals(const Code& program)
      : code(program), values(program.globals.size()), states(program.globals.size()) {}

  /// Evaluates the definition the first time it is needed.
  Value get(std::uint32_t index);

  void forget(std::uint32_t index) {
    values[index] = {};
    states[index] = State::kWaiting;
  }

  const Code& code;
  Vector<Value> values;
  Vector<State> states;
};

/// If the function's body is `(operation first later)`, where `later` is put off and has none of `traits`,
/// evaluates just `first`. False if the body is anything else.
bool evaluate_first_argument(const Function& function, Arguments arguments, const Operation& operation,
                             Traits traits, Value& first);

}  // namespace runnel::engine
