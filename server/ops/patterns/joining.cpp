#include "server/ops/patterns/joining.hpp"

#include "server/ops/patterns/values.hpp"

namespace runnel::ops::patterns {
namespace {

/// Narrows an event to what it shares with another; a signal makes it continuous.
bool overlap(Event& event, const Event& other) {
  if (!narrow(event.part, other.part)) return false;
  event.discrete = event.discrete && other.discrete;
  if (event.discrete) return narrow(event.whole, other.whole);
  event.whole = event.part;
  return true;
}

/// Gives an event the whole of another, and the part that they share.
bool follow(Event& event, const Event& leader) {
  if (!narrow(event.part, leader.part)) return false;
  event.discrete = leader.discrete;
  event.whole = leader.discrete ? leader.whole : event.part;
  return true;
}

/// Where another pattern is asked for the values that go with an event. A signal is read at the event's
/// onset, however a query has cut the event.
Span span_to_ask(const Pattern& other, const Event& event) {
  return other.sampled ? event.whole : event.part;
}

Value left_value(const Value& left, const Value& /*right*/, const Value& /*extra*/) { return left; }
Value right_value(const Value& /*left*/, const Value& right, const Value& /*extra*/) { return right; }

Pat where(bool wanted, const Pat& booleans) {
  return filtered(booleans->as_booleans(),
                  [wanted](const Event& event) { return truth_in(event.value) == wanted; });
}

}  // namespace

Pat paired(Structure structure, const Pat& left, const Pat& right, Combine combine, const Value& extra) {
  const bool flipped = structure == Structure::kRight;
  const Pat& leader = flipped ? right : left;
  const Pat& other = flipped ? left : right;
  const bool both = structure == Structure::kBoth;
  return make_pattern(leader->sampled || (both && other->sampled), [=](const Span& span, Events& out) {
    for (const Event& led : leader->query(span)) {
      query_if(*other, both ? led.part : span_to_ask(*other, led), out, [&](Event& event) {
        if (!(both ? overlap(event, led) : follow(event, led))) return false;
        event.marks.add(led.marks);
        event.value =
            flipped ? combine(event.value, led.value, extra) : combine(led.value, event.value, extra);
        return true;
      });
    }
  });
}

static void find_joined(Join join, const Event& outer, const Pattern& inner, Events& out) {
  const auto overlaps = [&](Event& event) { return overlap(event, outer); };
  switch (join) {
    case Join::kInner:
      return inner.query(outer.part, out);
    case Join::kBoth:
      return query_if(inner, outer.part, out, overlaps);
    case Join::kOuter:
      for (Event& event : query_more(inner, {outer.whole.begin, outer.whole.begin}, out))
        event = {outer.whole, outer.part, std::move(event.value), outer.discrete, event.marks};
      return;
    case Join::kSqueeze:
      if (outer.whole.is_instant()) return;
      const Time width = outer.whole.width();
      Events found;
      query_moved(inner, width, outer.whole.begin - width * outer.whole.begin.cycle(), outer.part, found);
      for (Event& event : found) {
        if (overlaps(event)) out.push_back(std::move(event));
      }
  }
}

void query_joined(Join join, const Event& outer, const Pattern& inner, Events& out) {
  const std::size_t first = out.size();
  find_joined(join, outer, inner, out);
  for (std::size_t i = first; i < out.size(); ++i) out[i].marks.add(outer.marks);
}

Pat restructured(const Pat& booleans, const Pat& pattern) {
  return paired(Structure::kLeft, where(true, booleans), pattern, right_value);
}

Pat masked(const Pat& booleans, const Pat& pattern, bool wanted) {
  return paired(Structure::kLeft, pattern, where(wanted, booleans), left_value);
}

Pat segmented(Time count, const Pat& pattern) {
  return paired(Structure::kLeft, fast(count, pure(1.0)), pattern, right_value);
}

}  // namespace runnel::ops::patterns
