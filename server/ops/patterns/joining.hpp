#pragma once

// The core's ways of working on values: the functor, the applicatives and the binds.

#include "server/ops/patterns/timing.hpp"

namespace runnel::ops::patterns {

/// The events for which `keep(event)`, which may change them, says true.
template <class Keep>
Pat filtered(const Pat& pattern, Keep keep) {
  return make_pattern(pattern->sampled,
                      [=](const Span& span, Events& out) { query_if(*pattern, span, out, keep); });
}

template <class Change>
Pat mapped(const Pat& pattern, Change change) {
  return filtered(pattern, [change](Event& event) {
    event.value = change(event.value);
    return true;
  });
}

/// Which of two patterns gives the rhythm when their values are paired.
enum class Structure : std::uint8_t { kBoth, kLeft, kRight };

using Combine = Value (*)(const Value& left, const Value& right, const Value& extra);

/// The applicative: `combine(left, right, extra)` wherever events of the two patterns meet.
Pat paired(Structure structure, const Pat& left, const Pat& right, Combine combine, const Value& extra = {});

/// Which events give their wholes when each outer event's value leads to an inner pattern.
enum class Join : std::uint8_t {
  kInner,
  kOuter,    // the inner pattern is read at the outer event's onset
  kBoth,     // where the two overlap
  kSqueeze,  // a cycle of the inner pattern fills the outer event
};

void query_joined(Join join, const Event& outer, const Pattern& inner, Events& out);

/// Remembers what was made of the last few values, since a pattern gives the same ones again and again.
template <class Result>
class Recent {
 public:
  template <class Make>
  Result of(const Value& value, Make make_result) const {
    for (const Entry& entry : entries_) {
      if (is_same(entry.value, value)) return entry.result;
    }
    Result result = make_result(value);
    if (failed()) return result;
    if (entries_.size() < kMost) {
      entries_.push_back({value, result});
    } else {
      entries_[replaced_++ % kMost] = {value, result};
    }
    return result;
  }

 private:
  static constexpr std::size_t kMost = 16;

  struct Entry {
    Value value;
    Result result;
  };

  static bool is_same(const Value& a, const Value& b) {
    if (a.kind() != b.kind()) return false;
    return a.is_object() ? &a.as<Object>() == &b.as<Object>() : a.number() == b.number();
  }

  mutable Vector<Entry> entries_;
  mutable std::size_t replaced_ = 0;
};

/// The bind, for `inner_of(value)`. `inner_sampled` says whether an inner pattern may be sampled.
template <class InnerOf>
Pat bound(Join join, const Pat& outer, bool inner_sampled, InnerOf inner_of) {
  const bool sampled = outer->sampled || (inner_sampled && join != Join::kOuter);
  return make_pattern(sampled, [=, recent = Recent<Pat>()](const Span& span, Events& out) {
    for (const Event& event : outer->query(span)) {
      if (spend()) query_joined(join, event, *recent.of(event.value, inner_of), out);
    }
  });
}

/// The values of `pattern` in the rhythm of the true events of `booleans`.
Pat restructured(const Pat& booleans, const Pat& pattern);

/// `pattern` wherever `booleans` is `wanted`.
Pat masked(const Pat& booleans, const Pat& pattern, bool wanted = true);

/// `count` events a cycle, with the values that `pattern` has as each begins.
Pat segmented(Time count, const Pat& pattern);

}  // namespace runnel::ops::patterns
