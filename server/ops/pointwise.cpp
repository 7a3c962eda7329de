#include "server/ops/pointwise.hpp"

namespace runnel::ops {

bool any_stream(Arguments operands) {
  return std::ranges::any_of(operands,
                             [](const Value& value) { return !is_scalar(value) && !value.is(Kind::kFrame); });
}

Value on_frames(const Call& call) {
  std::size_t width = 0;
  for (const Value& value : call) width = std::max(width, value.is(Kind::kFrame) ? value.items().size() : 0);
  Ref<List> frame = List::with_room(width);
  Vector<Value> operands(call.size());
  for (std::size_t channel = 0; channel < width; ++channel) {
    for (std::size_t i = 0; i < call.size(); ++i) {
      operands[i] = !call[i].is(Kind::kFrame)          ? call[i]
                    : channel < call[i].items().size() ? call[i].items()[channel]
                                                       : Value();
    }
    frame->add(call.operation.call(operands));
  }
  return {Kind::kFrame, std::move(frame)};
}

Ref<Applied> pointwise_stream(const Call& call, const Recipe& recipe, Needs needs) {
  bool sound = false;
  bool exact = false;
  bool fraction = false;
  for (const Value& operand : call) {
    fraction = fraction || operand.is(Kind::kFraction);
    if (is_scalar(operand)) continue;
    // To a traced function, a stream of its own would be one element of a stream of streams.
    if (runtime().tracing && (!operand.is(Kind::kStream) || (operand.traits() & kTraced) == 0))
      fail("cannot be traced");
    const Element element = element_of(operand);
    sound = sound || element == Element::kSound;
    exact = exact || element == Element::kExact || element == Element::kAnything;
  }
  if (runtime().tracing && fraction && !sound) fail("cannot be traced");  // it may give fractions
  const Holds holds = sound && (needs == Needs::kRatios || !exact) ? Holds::kSound
                      : exact || needs == Needs::kLastDigits       ? Holds::kExact
                                                                   : Holds::kSmooth;
  return apply_recipe(call, recipe, holds, Ends::kWithInputs);
}

Value finite_result(const Call& call, double number) {
  if (std::isfinite(number)) return number;
  if (call.size() == 1) fail(call.operation.name(), " of ", call[0].number(), " is not a finite number");
  if (call.size() > 1)
    fail(call.operation.name(), " of ", call[0].number(), " and ", call[1].number(),
         " is not a finite number");
  return {};
}

}  // namespace runnel::ops
