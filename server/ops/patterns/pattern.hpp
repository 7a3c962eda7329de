#pragma once

#include <optional>

#include "server/engine/mappable.hpp"
#include "server/ops/patterns/marks.hpp"
#include "server/ops/patterns/time.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops::patterns {

/// What a query finds. `part` is as much of `whole` as lies in the query.
struct Event {
  Span whole;  // for a continuous signal, which has none, the same as `part`
  Span part;
  Value value;
  bool discrete = true;
  Marks marks{};

  bool has_onset() const { return discrete && whole.begin == part.begin; }
};

using Events = Vector<Event>;

/// A function from a span of cycles to events.
class Pattern : public Mappable {
 public:
  /// Adds to `out` the events that are active in `span`, in no particular order.
  void query(const Span& span, Events& out) const {
    const AtSite at_site(site_);
    if (descend() && spend()) find(span, out);
  }
  Events query(const Span& span) const {
    Events events;
    events.reserve(3);
    query(span, events);
    return events;
  }

  /// Null unless it is one value, once a cycle.
  virtual const Value* constant() const { return nullptr; }

  /// Where a constant was written.
  virtual Marks marks() const { return {}; }

  /// Itself, read as true and false; in mini-notation the rests of `t(3,8)` are then false.
  virtual Ref<const Pattern> as_booleans() const { return this; }

  /// Whether its values are notes or sounds to play, rather than numbers. Nothing, if it seems silent.
  std::optional<bool> holds_sounds() const;

  Ref<const Stream> as_stream() const final;
  Traits traits_when_played() const final;
  Value preview() const final;
  bool map_over(const Call& call, Value& result) const final;
  Identity identify() const final;

  /// Records the call that made it, so that the same piece sent again is known to be the same.
  void sign(const Call& call) const;

  /// Its values may depend on where a query begins, as a signal's do.
  bool sampled = false;

 private:
  virtual void find(const Span& span, Events& out) const = 0;

  Site site_ = runtime().site;
  mutable Identity identity_;
  mutable std::optional<bool> holds_sounds_;
};

using Pat = Ref<const Pattern>;

inline bool any_sampled(const Vector<Pat>& patterns) {
  return std::ranges::any_of(patterns, [](const Pat& pattern) { return pattern->sampled; });
}

/// The pattern whose query is `find(span, out)`.
template <class Find>
Pat make_pattern(bool sampled, Find find) {
  class Found final : public Pattern {
   public:
    explicit Found(Find&& function) : find_(std::move(function)) {}

   private:
    void find(const Span& span, Events& out) const override { find_(span, out); }
    Find find_;
  };
  Ref<Found> pattern = make<Found>(std::move(find));
  pattern->sampled = sampled;
  return pattern;
}

/// The same for a pattern that is queried a cycle at a time, by `find(cycle, piece, out)`.
template <class Find>
Pat make_cyclic(bool sampled, Find find) {
  return make_pattern(sampled, [each = std::move(find)](const Span& span, Events& out) {
    for_each_cycle(span, [&](std::int64_t cycle, const Span& piece) { each(cycle, piece, out); });
  });
}

/// Queries `pattern`, and gives just the events that this added to `out`.
inline std::span<Event> query_more(const Pattern& pattern, const Span& span, Events& out) {
  const std::size_t first = out.size();
  pattern.query(span, out);
  return {out.begin() + first, out.end()};
}

/// Queries `pattern`, and adds to `out` the events that `keep`, which may change them, says true of.
template <class Keep>
void query_if(const Pattern& pattern, const Span& span, Events& out, Keep keep) {
  std::size_t kept = out.size();
  for (Event& event : query_more(pattern, span, out)) {
    if (!spend() || !keep(event)) continue;
    if (&out[kept] != &event) out[kept] = std::move(event);
    ++kept;
  }
  while (out.size() > kept) out.pop_back();
}

Pat silence();

/// The value, once a cycle.
Pat pure(const Value& value, Marks marks = {});

/// A pattern as it is; anything else stands for `pure` of itself.
Pat to_pattern(const Value& value);

/// What a user's function makes of a pattern.
Pat transformed(const Value& function, const Pat& pattern);

/// Puts events in order of time; those that coincide keep their order.
void sort_by_time(Events& events);

/// The events as the list of records that `query` gives.
Value describe(Events events);

}  // namespace runnel::ops::patterns
