// Event streams in time: starts and entry delays, cutting, merging and expanding.
#include "server/ops/event_clock.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Events";

const Name kStart("start");
const Name kWait("wait");
const Name kEventsField("events");

/// The event with `key` as the only field that says when it is.
Value timed_by(const String& key, double seconds, const Value& event) {
  const auto fields = event.as<Record>().items();
  Ref<Record> timed = Record::with_room(fields.size() + 1);
  timed->add({&key, seconds});
  for (const Field& field : fields) {
    if (*field.key != kStart && *field.key != kWait) timed->add(field);
  }
  return timed;
}

struct Timed {
  double start = 0;
  std::uint64_t number = 0;
  Value event;
};

/// Reads events with their times. As for `perform`, a list may be in any order and a stream may not.
class Timeline {
 public:
  Timeline() = default;
  Timeline(const Value& events, const Context& context, double offset = 0) : offset_(offset) {
    if (events.is(Kind::kRecord)) {
      source_ = Source(List::of({events}), context);
    } else if (events.is(Kind::kStream) || events.is(Kind::kList)) {
      source_ = Source(events, context);
    } else {
      fail("expected an event, or a list or stream of events, but got ", events);
    }
    while (events.is(Kind::kList) && read()) listed_.push_back(now);
    std::ranges::sort(listed_, std::greater(),
                      [](const Timed& each) { return std::pair(each.start, each.number); });
  }

  bool next() {
    if (listed_.empty()) return read();
    now = listed_.back();
    listed_.pop_back();
    return true;
  }

  Timed now;

 private:
  bool read() {
    if (!source_.next(now.event) || !clock_.read(now.event)) return false;
    now.start = offset_ + clock_.start();
    now.number = clock_.number();
    return spend();
  }

  Source source_;
  EventClock clock_;
  double offset_ = 0;
  Vector<Timed> listed_;  // the last first
};

template <bool kAsWaits>
class Retimed final : public Cloning<Retimed<kAsWaits>, ElementCursor> {
 public:
  explicit Retimed(Opening& opening) : line_(opening[0], opening.context_for(0)) {}

  bool next(Value& out) override {
    if (!line_.next()) return false;
    const auto& [start, number, event] = line_.now;
    out = kAsWaits ? timed_by(kWait, start - std::exchange(before_, start), event)
                   : timed_by(kStart, start, event);
    return true;
  }

 private:
  Timeline line_;
  double before_ = 0;
};

const Operation kWithStarts(kFamily, {.signature = "with-starts events:stream -> stream",
                                      .ends = "with the events",
                                      .help = "The same events, each with its time as `start`.",
                                      .example = "(with-starts (events {wait [0 0.5 0.25]}))",
                                      .run = stream_of<Retimed<false>, Holds::kAnything, Ends::kWithInputs>,
                                      .flags = kSameChance});

const Operation kWithWaits(kFamily, {.signature = "with-waits events:stream -> stream",
                                     .ends = "with the events",
                                     .help = "The same events, each with its entry delay as `wait`.",
                                     .example = "(with-waits (events {start [0 0.5 0.75]}))",
                                     .run = stream_of<Retimed<true>, Holds::kAnything, Ends::kWithInputs>,
                                     .flags = kSameChance});

class EventsBefore final : public Cloning<EventsBefore, ElementCursor> {
 public:
  explicit EventsBefore(Opening& opening)
      : end_(opening.number(0)), line_(opening[1], opening.context_for(1)) {}

  bool next(Value& out) override {
    // Ten steps of 0.1 add up to a hair under 1.
    constexpr double kRounding = 1e-7;
    if (!line_.next() || line_.now.start > end_ - kRounding) return false;
    out = timed_by(kStart, line_.now.start, line_.now.event);
    return true;
  }

 private:
  double end_;
  Timeline line_;
};

const Operation kEventsBefore(kFamily, {.signature = "events-before seconds:signal events:stream -> stream",
                                        .ends = "at that time, or with the events",
                                        .help = "The events that start before a time, each with its `start`.",
                                        .example = "(events-before 1 (events {dur 0.25 pitch (count c4)}))",
                                        .run = stream_of<EventsBefore, Holds::kAnything>,
                                        .flags = kSameChance});

/// Several timelines read as one. Of events that start together, those of the earlier timeline come first.
class Merger {
 public:
  void add(Timeline line) { put_back({std::move(line), added_++}); }

  /// The start of the event that `take` would give; kNever when there is none.
  double earliest() {
    // A timeline is read no further than it has to be.
    if (std::exchange(taken_, false)) {
      std::ranges::pop_heap(heap_, later);
      Entry entry = std::move(heap_.back());
      heap_.pop_back();
      put_back(std::move(entry));
    }
    return heap_.empty() ? kNever : heap_.front().line.now.start;
  }

  bool take(Value& out) {
    if (earliest() == kNever || failed()) return false;
    const Timed& first = heap_.front().line.now;
    out = timed_by(kStart, first.start, first.event);
    return taken_ = true;
  }

 private:
  struct Entry {
    Timeline line;
    std::uint64_t order;
  };

  static bool later(const Entry& a, const Entry& b) {
    return std::pair(a.line.now.start, a.order) > std::pair(b.line.now.start, b.order);
  }

  void put_back(Entry entry) {
    if (!entry.line.next()) return;
    heap_.push_back(std::move(entry));
    std::ranges::push_heap(heap_, later);
  }

  Vector<Entry> heap_;
  std::uint64_t added_ = 0;
  bool taken_ = false;  // the first event has been given out, and is still in the heap
};

class Merged final : public Cloning<Merged, ElementCursor> {
 public:
  explicit Merged(Opening& opening) {
    for (std::size_t i = 0; i < opening.size(); ++i) merger_.add({opening[i], opening.context_for(i)});
  }
  bool next(Value& out) override { return merger_.take(out); }

 private:
  Merger merger_;
};

const Operation kMergeEvents(
    kFamily, {.signature = "merge-events events:stream others:stream... -> stream",
              .ends = "with the last of its streams",
              .help = "Event streams together, in order of time and each event with its `start`.",
              .example = "(merge-events (events {dur 1/2 pitch c3}) (events {dur 1/3 pitch g4}))",
              .run = [](const Call& call) -> Value {
                static constexpr Recipe kRecipe{.open = open_as<Merged>};
                return apply_recipe(call, kRecipe, Holds::kAnything,
                                    std::ranges::any_of(call, is_endless) ? Ends::kNotAtAll : Ends::kPerhaps);
              },
              .flags = kGathers});

/// The subject is the parents. With a function before it, that gives their events.
class Expansion final : public Cloning<Expansion, ElementCursor> {
 public:
  explicit Expansion(Opening& opening)
      : parents_(opening.call.back(), opening.context_for(opening.size() - 1)), context_(opening.context) {
    if (opening.size() > 1) interpret_ = &opening[0].as<Function>();
  }

  bool next(Value& out) override {
    while (!failed()) {
      const double earliest = merger_.earliest();
      if (!holds_parent_ && !(holds_parent_ = parents_.next())) break;
      if (parents_.now.start >= earliest) break;
      holds_parent_ = false;
      open_parent(parents_.now);
    }
    return merger_.take(out);
  }

 private:
  void open_parent(const Timed& parent) {
    // Branches 0 and 1 belong to the arguments.
    const Context context = context_.branch(parent.number + 1);
    const WithChance chance(context.seed);
    const Value* own = parent.event.as<Record>().find(kEventsField);
    if (interpret_) {
      merger_.add({(*interpret_)(timed_by(kStart, parent.start, parent.event)), context, parent.start});
    } else if (own != nullptr) {
      merger_.add({*own, context, parent.start});
    } else {
      fail("schedule needs the field \"events\"");
    }
    if (failed()) blame_event(parent.event, parent.number);
  }

  Timeline parents_;
  Context context_;
  Ref<const Function> interpret_;
  Merger merger_;
  bool holds_parent_ = false;
};

const Operation kExpand(
    kFamily,
    {.signature = "expand f:fn events:stream -> stream",
     .ends = "with the last of the events that f gives",
     .help = "Replaces each event by the events that the function gives for it, whose times count from its "
             "start. They may overlap, and come out in order of time, each with its `start`.",
     .example = "(expand (fn (e) (events {dur 0.1 pitch (+ (get \"root\" e) (seq [0 4 7]))})) (events {root "
                "[c4 f4]}))",
     .run = stream_of<Expansion, Holds::kAnything, Ends::kWithInputs>,
     .traits = kLate});

const Operation kSchedule(
    kFamily,
    {.signature = "schedule entries:stream -> stream",
     .ends = "with the last of the scheduled events",
     .help = "Starts the event stream in each entry's field `events` at that entry's time, as `expand` does.",
     .example = "(schedule (events {wait [0 0.25] events (const (events {pitch [c4 d4 e4] dur 0.5}))}))",
     .run = stream_of<Expansion, Holds::kAnything, Ends::kWithInputs>,
     .traits = kLate});

}  // namespace
}  // namespace runnel::ops
