#pragma once

#include "server/ops/support.hpp"

namespace runnel::ops {

/// The stream of `function` on the elements of `inputs`, called once for each.
Value map_values(const Value& function, Arguments inputs);

/// Why a function is called for each element, given those it was last called with.
const char* why_stepwise(Arguments elements);

/// One element from each of several streams at a time.
class Lockstep {
 public:
  /// Of the arguments from `first` up to `end`.
  Lockstep(const Opening& opening, std::size_t first, std::size_t end) {
    inputs_.reserve(end - first);
    for (std::size_t i = first; i < end; ++i) inputs_.push_back(opening.reader(i));
    elements_.resize(inputs_.size());
  }

  /// False as soon as any has ended.
  bool next() {
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
      if (!inputs_[i].next(elements_[i])) return false;
    }
    return true;
  }

  Arguments elements() const { return elements_; }

  double stop() const {
    double stop = kNever;
    for (const Reader& input : inputs_) stop = std::min(stop, input.stop());
    return stop;
  }

 private:
  Vector<Reader> inputs_;
  Vector<Value> elements_;
};

/// Calls a function again and again, each time with chance of its own.
class Caller {
 public:
  Caller(const Opening& opening, std::size_t index)
      : function_(&opening[index].as<Function>()), seed_(opening.context.seed) {}

  template <class... Values>
  Value operator()(Values&&... values) {
    const WithChance chance(next_seed());
    return (*function_)(std::forward<Values>(values)...);
  }
  Value call(Arguments arguments) {
    const WithChance chance(next_seed());
    return function_->call(arguments);
  }

 private:
  std::uint64_t next_seed() {
    return (function_->traits & kChance) != 0 ? seed_ = scramble(seed_ + 1) : seed_;
  }

  Ref<const Function> function_;
  std::uint64_t seed_;
};

}  // namespace runnel::ops
