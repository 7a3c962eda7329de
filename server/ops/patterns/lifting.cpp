#include "server/ops/patterns/lifting.hpp"

namespace runnel::ops::patterns {
namespace {

Ref<List> replacing(Arguments arguments, std::size_t index, const Value& value) {
  Ref<List> list = List::with_room(arguments.size());
  for (std::size_t i = 0; i < arguments.size(); ++i) list->add(i == index ? value : arguments[i]);
  return list;
}

bool may_be_sampled(const Value& value) {
  return value.is(Kind::kFunction) || (value.is(Kind::kPattern) && value.as<Pattern>().sampled);
}

}  // namespace

Vector<Pat> Given::patterns() const {
  Vector<Pat> all;
  for (const Value& value : size() == 1 && front().is(Kind::kList) ? front().items() : Arguments(*this))
    all.push_back(to_pattern(value));
  return all;
}

Pat if_varying(const Value& argument) {
  if (argument.is(Kind::kPattern)) return to_pattern(argument);
  if (!argument.is(Kind::kStream) || (argument.traits() & kLive) == 0) return nullptr;
  return signal([argument](Time /*time*/) {
    double now = 0;
    first_number(argument, Context::for_evaluation(), now);
    return now;
  });
}

Pat lift(Build build, std::size_t count, Arguments arguments) {
  if (!descend() || !spend()) return silence();
  for (std::size_t index = 0; index < count; ++index) {
    const Pat varying = if_varying(arguments[index]);
    if (!varying) continue;
    const auto with = [=, kept = List::of(arguments)](const Value& value) {
      return lift(build, count, replacing(kept->items(), index, value)->items());
    };
    if (const Value* constant = varying->constant()) return with(*constant);
    return bound(Join::kInner, varying, std::ranges::any_of(arguments, may_be_sampled), with);
  }
  return build({arguments});
}

Value result_of(const Call& call, const Pat& pattern) {
  if (failed()) return {};
  pattern->sign(call);
  return pattern;
}

}  // namespace runnel::ops::patterns
