#pragma once

#include <array>

#include "server/ops/support.hpp"

namespace runnel::ops {

/// A parameter's numbers for one pull. They are all finite.
class Knob {
 public:
  double operator[](int index) const {
    return block_.is_constant() ? block_.constant() : block_.doubles()[index];
  }
  bool is_steady() const { return block_.is_constant(); }

 private:
  template <std::size_t>
  friend class Knobs;

  Block block_{0};
};

/// The parameters of a cursor that works a block at a time. A plain number costs no cursor and no memory.
template <std::size_t kCount>
class Knobs {
 public:
  using Values = std::array<Knob, kCount>;

  Knobs(const Opening& opening, const std::array<std::size_t, kCount>& arguments)
      : operation_(&opening.call.operation) {
    for (std::size_t k = 0; k < kCount; ++k) {
      Input& input = inputs_[k];
      input.argument = arguments[k];
      input.varies = !opening[input.argument].is_numeric();
      if (input.varies) {
        input.source = opening.source(input.argument);
      } else {
        input.number = opening[input.argument].number();
        if (!std::isfinite(input.number)) complain(input);
      }
    }
  }

  /// How many of `count` elements every parameter had.
  int pull(Values& values, int count) {
    for (std::size_t k = 0; k < kCount; ++k) {
      if (inputs_[k].varies) {
        count = pull_one(inputs_[k], values[k].block_, count);
      } else {
        values[k].block_.write_constant(inputs_[k].number);
      }
    }
    return failed() ? 0 : count;
  }

  /// The earliest of their logical stops, counted from the start.
  double stop_position() const {
    double stop = kNever;
    for (const Input& input : inputs_) {
      if (input.varies) stop = std::min(stop, input.source.stop_position());
    }
    return stop;
  }

 private:
  struct Input {
    Source source;
    double number = 0;
    std::size_t argument = 0;
    bool varies = false;
  };

  int pull_one(Input& input, Block& block, int count) {
    block = Block(count);
    count = input.source.pull(block, count);
    if (!block.is_constant()) block.to_doubles(count);
    const double constant = block.constant();
    const std::span<const double> numbers(block.is_constant() ? &constant : block.doubles(),
                                          block.is_constant() ? std::min(count, 1) : count);
    if (!std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); })) complain(input);
    return count;
  }

  void complain(const Input& input) const {
    fail(operation_->name(), " expected a finite number for `", operation_->parameter(input.argument).name,
         "`");
  }

  const Operation* operation_;
  std::array<Input, kCount> inputs_;
};

}  // namespace runnel::ops
