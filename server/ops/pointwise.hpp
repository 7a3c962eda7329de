#pragma once

#include "server/ops/kernel/lowering.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {

/// How much of its operands' precision an operation needs.
enum class Needs : std::uint8_t {
  kRatios,      // only relative precision, as a product does: sound times anything is sound
  kValues,      // as a sum does
  kLastDigits,  // it magnifies small differences in large numbers, as `sin` and `mod` do
};

inline bool is_scalar(const Value& value) { return value.is_numeric() || value.is(Kind::kBoolean); }

/// Whether the operation has to give a stream.
bool any_stream(Arguments operands);

/// Applies the call's operation channel by channel; at least one argument is a frame.
Value on_frames(const Call& call);

/// The stream of a pointwise operation, in the precision that its operands call for.
Ref<Applied> pointwise_stream(const Call& call, const Recipe& recipe, Needs needs);

/// A number that must be finite, or else a fault that names the operation and its arguments.
Value finite_result(const Call& call, double number);

/// The sum of at least two streams, lasting as long as the longest.
Value sum_of_streams(const Call& call);

/// A product of streams. It is what `mul` gives.
Value product_of(const Value& a, const Value& b);

Value exp_of(const Value& x);
Value log_of(const Value& x);

/// True if `value` is a panned stream and `gain` a mono one; `out` is then the pan of their product.
bool scale_inside_pan(const Value& value, const Value& gain, Value& out);

}  // namespace runnel::ops
