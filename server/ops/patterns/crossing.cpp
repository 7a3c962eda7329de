// From patterns to streams.
#include "server/ops/patterns/lifting.hpp"
#include "server/ops/patterns/transport.hpp"

namespace runnel::ops::patterns {
namespace {

const Name kStart("start");

/// The value that a pattern of numbers has on each sample, on the transport.
class Level final : public Cloning<Level, Cursor> {
 public:
  explicit Level(Opening& opening)
      : pattern_(to_pattern(opening[0])), context_(opening.context), frame_(opening.context.origin) {}

  int pull(Block& out, int count) override {
    const Transport transport(context_);
    if (seeks_ != transport.seeks()) until_.reset();
    seeks_ = transport.seeks();
    double* numbers = out.write_doubles();
    for (int done = 0; done < count;) {
      if (!spend()) return done;
      if (frames_held(transport) <= 0) look(transport);
      const auto run = static_cast<int>(std::clamp<std::int64_t>(frames_held(transport), 1, count - done));
      std::fill_n(numbers + done, run, value_);
      done += run;
      frame_ += run;
    }
    return count;
  }

  std::int64_t skip(std::int64_t count) override {
    frame_ += count;
    return count;
  }

 private:
  static constexpr std::int64_t kTicks = std::int64_t{1} << 24U;  // in a cycle; far finer than a sample
  static constexpr std::int64_t kLooks = 16;                      // in a cycle, at least

  std::int64_t frames_held(const Transport& transport) const {
    return until_ ? frame_at(transport.frame_of(*until_)) - frame_ : 0;
  }

  /// Finds the value for this frame, and how long it holds. Through a rest the last one stays.
  void look(const Transport& transport) {
    const auto frame = static_cast<double>(frame_);
    if (!continuous_) {
      // A step begins on the sample nearest to it, as a note does.
      const Time now = transport.time_at(frame + 0.49999, kTicks);
      read({now, Time((now * kLooks).cycle() + 1, kLooks)});
      if (!continuous_) return;
    }
    const Time now = transport.time_at(frame + 0.00001, kTicks);
    read({now, now + Time(1, kTicks)});
    until_.reset();
  }

  void read(const Span& span) {
    until_ = span.end;
    continuous_ = false;
    found_.clear();
    pattern_->query(span, found_);
    for (const Event& event : found_) {
      const bool sounding = event.part.begin <= span.begin;
      until_ = std::min(*until_, sounding ? event.part.end : event.part.begin);
      if (!sounding) continue;
      continuous_ = !event.discrete;
      value_ = number_in(event.value);
    }
  }

  Pat pattern_;
  Context context_;
  std::int64_t frame_;
  Events found_;
  std::optional<Time> until_;
  std::uint32_t seeks_ = 0;
  double value_ = 0;
  bool continuous_ = false;
};

class Notes final : public Cloning<Notes, ElementCursor> {
 public:
  explicit Notes(Opening& opening)
      : onsets_(to_pattern(opening[0])),
        cps_(absent(opening[1]) ? runtime().moment.tempo.cycles_per_second : opening.number(1)),
        cycles_(absent(opening[2]) ? std::nullopt : std::optional(time_from(opening.amount(2)))) {
    if (!(cps_ > 0)) fail("pattern->events expected more than 0 for `cps`, but got ", cps_);
  }

  bool next(Value& out) override {
    while (onsets_.peek() == nullptr) {
      if (!spend() || is_over(onsets_.horizon())) return false;
      onsets_.search();
    }
    const Event& event = *onsets_.peek();
    if (is_over(event.whole.begin)) return false;
    out = note_of(event, cps_)->with(kStart, event.whole.begin.number() / cps_);
    onsets_.pop();
    return true;
  }

 private:
  bool is_over(Time time) const { return cycles_ && time >= *cycles_; }

  Onsets onsets_;
  double cps_;
  std::optional<Time> cycles_;
};

const Operation kLevel(kFamily,
                       {.signature = "pattern->stream p:pattern -> stream",
                        .ends = "never",
                        .help = "The value of a pattern of numbers on each sample, held through rests. Such "
                                "a pattern stands for this wherever a stream is expected.",
                        .example = "(* 0.2 (sine (pattern->stream #\"220 330 <440 550>\")))",
                        .run = stream_of<Level, Holds::kSmooth, Ends::kNotAtAll>,
                        .traits = kLive});

const Operation kEvents(kFamily,
                        {.signature = "pattern->events p:pattern {cps:signal cycles:signal} -> stream",
                         .ends = "after its cycles, if they are given",
                         .help = "A pattern's notes from cycle 0 on, as records with `start` and `dur` in "
                                 "seconds, at a fixed tempo: by default the transport's.",
                         .example = "(pattern->events #\"60 64 [67 72]\" {cps 1 cycles 2})",
                         .run = stream_of<Notes, Holds::kAnything>});

}  // namespace

Traits Pattern::traits_when_played() const {
  return holds_sounds().value_or(true) ? kPerforms | kLate | kWide : kLive;
}

Ref<const Stream> Pattern::as_stream() const {
  const Value self = Pat(this);
  const AtSite at_site(site_);
  const Value stream = holds_sounds().value_or(true)
                           ? builtin("perform", Ref<const Function>(find_operation("dirt")), self)
                           : kLevel(self);
  return failed() ? empty_stream() : to_stream(stream);
}

}  // namespace runnel::ops::patterns
