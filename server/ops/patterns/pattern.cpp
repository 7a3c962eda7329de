#include "server/ops/patterns/pattern.hpp"

#include <numeric>

#include "server/ops/patterns/values.hpp"

namespace runnel::ops::patterns {
namespace {

const Name kWhole("whole");
const Name kPart("part");

class Pure final : public Pattern {
 public:
  Pure(Value value, Marks marks) : value_(std::move(value)), marks_(marks) {}
  Marks marks() const override { return marks_; }
  const Value* constant() const override { return &value_; }

 private:
  void find(const Span& span, Events& out) const override {
    for_each_cycle(span, [&](std::int64_t cycle, const Span& piece) {
      out.push_back({{cycle, Time(cycle) + 1}, piece, value_, true, marks_});
    });
  }

  Value value_;
  Marks marks_;
};

Value describe(const Span& span) {
  Ref<List> ends = List::with_room(2);
  ends->add(make<BoxedFraction>(span.begin.lowest()));
  ends->add(make<BoxedFraction>(span.end.lowest()));
  return ends;
}

/// The positions of the events in order of time. Sorting them moves less memory than sorting events.
Vector<std::uint32_t> order_in_time(const Events& events) {
  Vector<std::uint32_t> order(events.size());
  std::iota(order.begin(), order.end(), 0);
  if (!spend(std::ssize(events))) return order;
  std::sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    const std::strong_ordering earlier = events[a].part.begin <=> events[b].part.begin;
    return earlier != 0 ? earlier < 0 : a < b;
  });
  return order;
}

}  // namespace

Pat silence() {
  return make_pattern(false, [](const Span& /*span*/, Events& /*out*/) {});
}

Pat pure(const Value& value, Marks marks) {
  return make<Pure>(value.is(Kind::kFraction) ? Value(value.number()) : value, marks);
}

Pat to_pattern(const Value& value) {
  return value.is(Kind::kPattern) ? Pat(&value.as<Pattern>()) : pure(value);
}

Pat transformed(const Value& function, const Pat& pattern) {
  const Value result = function.as<Function>()(pattern);
  if (result.is(Kind::kFunction) || result.is(Kind::kStream))
    fail("expected the function to give a pattern, but it gave ", result);
  return failed() ? silence() : to_pattern(result);
}

void sort_by_time(Events& events) {
  Events sorted;
  sorted.reserve(events.size());
  for (const std::uint32_t index : order_in_time(events)) sorted.push_back(std::move(events[index]));
  events.swap(sorted);
}

Value describe(Events events) {
  Ref<List> list = List::with_room(events.size());
  for (const std::uint32_t index : order_in_time(events)) {
    Event& event = events[index];
    Ref<Record> record = Record::with_room(3);
    Value part = describe(event.part);
    if (event.discrete)
      record->add({key_of(kWhole), event.whole == event.part ? part : describe(event.whole)});
    record->add({key_of(kPart), std::move(part)});
    record->add({key_of(kValueField), std::move(event.value)});
    list->add(std::move(record));
  }
  return list;
}

std::optional<bool> Pattern::holds_sounds() const {
  constexpr std::int64_t kFarthest = 256;
  for (Span span{0, 1}; !holds_sounds_ && span.begin < kFarthest && !failed();) {
    const Events events = query(span);
    if (!events.empty())
      holds_sounds_ = std::ranges::any_of(events, [](const Event& event) { return is_sound(event.value); });
    span = {span.end, span.end + 1};
  }
  return holds_sounds_;
}

Value Pattern::preview() const { return describe(query({0, 1})); }

Identity Pattern::identify() const {
  return identity_.content != 0 ? identity_ : Identity{Object::identify().content, 0};
}

void Pattern::sign(const Call& call) const {
  if (identity_.content != 0 && shared()) return;  // an argument, handed back unchanged
  identity_ = identify_all(call.operation.identify().content, call);
  for (const Value& argument : call) const_cast<Pattern*>(this)->traits |= argument.traits();
}

}  // namespace runnel::ops::patterns
