#include "server/ops/patterns/timing.hpp"

namespace runnel::ops::patterns {
namespace {

template <class Move>
void move_times(std::span<Event> events, Move move) {
  spend(std::ssize(events) / 4);
  for (Event& event : events) {
    event.whole = {move(event.whole.begin), move(event.whole.end)};
    event.part = {move(event.part.begin), move(event.part.end)};
  }
}

/// Where a step lies in the cycle.
struct Slot {
  Span span;
  Time width;
  Pat pattern;
  const Value* constant;
  Marks marks;
};

void query_slots(const Vector<Slot>& slots, std::int64_t cycle, const Span& piece, Events& out) {
  const Span phases{piece.begin - cycle, piece.end - cycle};
  const Slot* slot = std::partition_point(slots.begin(), slots.end(),
                                          [&](const Slot& each) { return each.span.end <= phases.begin; });
  for (; slot != slots.end() && spend(); ++slot) {
    const Span whole{slot->span.begin + cycle, slot->span.end + cycle};
    Span part = piece;
    if (!narrow(part, whole)) return;
    if (slot->constant != nullptr) {
      out.push_back({whole, part, *slot->constant, true, slot->marks});
    } else {
      query_moved(*slot->pattern, slot->width, whole.begin - slot->width * cycle, part, out);
    }
  }
}

}  // namespace

void query_moved(const Pattern& pattern, Time scale, Time offset, const Span& span, Events& out) {
  if (scale == 1) {
    move_times(query_more(pattern, {span.begin - offset, span.end - offset}, out),
               [&](Time time) { return time + offset; });
  } else if (offset.numerator == 0) {
    move_times(query_more(pattern, {span.begin / scale, span.end / scale}, out),
               [&](Time time) { return time * scale; });
  } else {
    move_times(query_more(pattern, {(span.begin - offset) / scale, (span.end - offset) / scale}, out),
               [&](Time time) { return time * scale + offset; });
  }
}

Pat fast(Time rate, const Pat& pattern) {
  if (rate == 1) return pattern;
  if (rate == 0) return silence();
  if (rate < 0) return rev(fast(-rate, pattern));
  return make_pattern(pattern->sampled,
                      [scale = inverse(rate.lowest()), pattern](const Span& span, Events& out) {
                        query_moved(*pattern, scale, 0, span, out);
                      });
}

Pat late(Time delay, const Pat& pattern) {
  if (delay == 0) return pattern;
  return make_pattern(pattern->sampled,
                      [=](const Span& span, Events& out) { query_moved(*pattern, 1, delay, span, out); });
}

Pat rev(const Pat& pattern) {
  return make_cyclic(pattern->sampled, [pattern](std::int64_t cycle, const Span& piece, Events& out) {
    const Time sum = Time(cycle) * 2 + 1;
    const auto mirror = [&](const Span& span) { return Span{sum - span.end, sum - span.begin}; };
    for (Event& event : query_more(*pattern, mirror(piece), out)) {
      event.whole = mirror(event.whole);
      event.part = mirror(event.part);
    }
  });
}

Pat zoom(const Span& window, const Pat& pattern) {
  if (window.end <= window.begin) return silence();
  const Time scale = inverse(window.width().lowest());
  return make_cyclic(pattern->sampled, [=](std::int64_t cycle, const Span& piece, Events& out) {
    query_moved(*pattern, scale, cycle - (window.begin + cycle) * scale, piece, out);
  });
}

Pat stack(Vector<Pat> layers) {
  if (layers.size() == 1) return layers[0];
  const bool sampled = any_sampled(layers);
  return make_pattern(sampled, [all = std::move(layers)](const Span& span, Events& out) {
    for (const Pat& layer : all) layer->query(span, out);
  });
}

Pat overlay(const Pat& a, const Pat& b) {
  Vector<Pat> both;
  both.push_back(a);
  both.push_back(b);
  return stack(std::move(both));
}

Pat cat(Vector<Pat> turns) {
  if (turns.size() <= 1) return stack(std::move(turns));
  const bool sampled = any_sampled(turns);
  return make_cyclic(sampled, [all = std::move(turns)](std::int64_t cycle, const Span& piece, Events& out) {
    const std::int64_t count = std::ssize(all);
    query_as_cycle(*all[modulo(cycle, count)], quotient(cycle, count), cycle, piece, out);
  });
}

Pat sequence(std::span<const Step> steps) {
  if (steps.size() == 1 && steps[0].pattern) return steps[0].pattern;
  Time total = 0;
  for (const Step& step : steps) {
    if (step.weight < 0) fail("expected a weight of 0 or more, but got ", step.weight.number());
    total = total + step.weight;
  }
  Vector<Slot> slots;
  bool sampled = false;
  Time begin = 0;
  for (const Step& step : steps) {
    if (!spend()) return silence();
    const Time width = (step.weight / total).lowest();
    const Span span{begin, (begin + width).lowest()};
    begin = span.end;
    if (!step.pattern || width == 0) continue;
    slots.push_back({span, width, step.pattern, step.pattern->constant(), step.pattern->marks()});
    sampled = sampled || step.pattern->sampled;
  }
  return make_cyclic(sampled, [all = std::move(slots)](std::int64_t cycle, const Span& piece, Events& out) {
    query_slots(all, cycle, piece, out);
  });
}

Pat counting(double first, double step, std::int64_t count) {
  if (count <= 0) return silence();
  return fast(count, each_cycle([=](std::int64_t index) {
                return first + step * static_cast<double>(modulo(index, count));
              }));
}

void query_within(const Span& window, const Pattern& inside, const Pattern& outside, const Span& span,
                  Events& out) {
  const auto begins_inside = [&](const Event& event) {
    const Time phase = event.whole.begin.phase();
    return window.begin <= phase && phase < window.end;
  };
  query_if(inside, span, out, begins_inside);
  query_if(outside, span, out, [&](const Event& event) { return !begins_inside(event); });
}

Pat within(const Span& window, const Pat& inside, const Pat& outside) {
  return make_pattern(inside->sampled || outside->sampled, [=](const Span& span, Events& out) {
    query_within(window, *inside, *outside, span, out);
  });
}

}  // namespace runnel::ops::patterns
