#pragma once

// The core's ways of placing patterns in time.

#include "server/ops/patterns/pattern.hpp"

namespace runnel::ops::patterns {

/// Queries `pattern` as it is when each of its times t is moved to `t * scale + offset`; scale is above 0.
void query_moved(const Pattern& pattern, Time scale, Time offset, const Span& span, Events& out);

/// Queries a piece of one cycle, in which `pattern` plays its own cycle `own`.
inline void query_as_cycle(const Pattern& pattern, Time own, std::int64_t cycle, const Span& piece,
                           Events& out) {
  query_moved(pattern, 1, cycle - own, piece, out);
}

Pat fast(Time rate, const Pat& pattern);
inline Pat slow(Time factor, const Pat& pattern) { return fast(inverse(factor), pattern); }
Pat late(Time delay, const Pat& pattern);
Pat rev(const Pat& pattern);

/// Stretches `window` of each cycle over the whole cycle.
Pat zoom(const Span& window, const Pat& pattern);

Pat stack(Vector<Pat> layers);
Pat overlay(const Pat& a, const Pat& b);

/// One pattern a cycle, each going on from where it left off.
Pat cat(Vector<Pat> turns);

struct Step {
  Time weight;
  Pat pattern;  // null for a rest
};

/// A cycle of each step's pattern, squeezed into the step's share of the cycle.
Pat sequence(std::span<const Step> steps);

/// An event a cycle, whose value is `value_of(cycle)`.
template <class ValueOf>
Pat each_cycle(ValueOf value_of) {
  return make_cyclic(false, [value_of](std::int64_t cycle, const Span& piece, Events& out) {
    out.push_back({{cycle, Time(cycle) + 1}, piece, value_of(cycle)});
  });
}

/// `count` events a cycle, whose values go from `first` by `step`.
Pat counting(double first, double step, std::int64_t count);

/// A continuous signal, whose value is `value_at(time)` where a query begins.
template <class ValueAt>
Pat signal(ValueAt value_at) {
  return make_pattern(true, [value_at](const Span& span, Events& out) {
    out.push_back({span, span, value_at(span.begin), false});
  });
}

/// Plays `yes` in the cycles for which `test(cycle)` holds, and `no` in the others.
template <class Test>
Pat in_cycles(Test test, const Pat& yes, const Pat& no) {
  return make_cyclic(yes->sampled || no->sampled, [=](std::int64_t cycle, const Span& piece, Events& out) {
    (test(cycle) ? yes : no)->query(piece, out);
  });
}

/// Takes the events that begin in `window` of their cycle from `inside`, and the others from `outside`.
void query_within(const Span& window, const Pattern& inside, const Pattern& outside, const Span& span,
                  Events& out);
Pat within(const Span& window, const Pat& inside, const Pat& outside);

}  // namespace runnel::ops::patterns
