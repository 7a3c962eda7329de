// Parts of a stream.
#include "server/ops/windows.hpp"
#include "server/ops/awaited.hpp"

#include "server/ops/behaviours/notes.hpp"
#include "server/ops/kernel/lowering.hpp"
#include "server/ops/patterns/overloads.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Parts of streams";

Excerpt excerpt_of(const Span& span, const Context& context) {
  return {-static_cast<double>(span.skipped) / context.rate, context.start / context.rate,
          (static_cast<double>(context.origin) + span.stop) / context.rate};
}

class Window final : public Cloning<Window, Cursor> {
 public:
  Window(const Opening& opening, const Span& span)
      : excerpt_(excerpt_of(span, opening.context)),
        behind_(span.skipped),
        left_(span.length),
        stop_(span.stop),
        own_stop_(span.own_stop),
        element_(opening.stream.element),
        traits_(opening.stream.traits) {
    const LoggedExcerpt logged(excerpt_);
    input_ = opening.source(opening.size() - 1);
    if (runtime().may_wait && (traits_ & kAwaits) == 0) catch_up();
  }

  int pull(Block& out, int count) override {
    out.write_constant(0);
    return advance(count, [&](int wanted) { return input_.pull(out, wanted); });
  }
  int mix(const Send& send, int at, int count) override {
    return advance(count, [&](int wanted) { return input_.mix(send, at, wanted); });
  }
  bool next(Value& out) override {
    out = {};
    return advance(1, [&](int wanted) { return wanted == 1 && input_.next(out) ? 1 : 0; }) == 1;
  }
  std::int64_t skip(std::int64_t count) override {
    return advance(count, [&](std::int64_t wanted) { return input_.skip(wanted); });
  }

  double stop() const override {
    if (behind_ > 0 || (own_stop_ && !input_.ended())) return stop_;
    return std::min(stop_, own_stop_ ? 0 : input_.stop());
  }
  Value result() const override { return input_.rest(element_, traits_); }
  Source* remainder() override { return &input_; }

  void describe(Probe& probe) const override {
    if (stop_ != kNever) probe.note("seconds left", static_cast<double>(left_) / runtime().settings.rate);
  }

 private:
  template <class Count, class Read>
  Count advance(Count count, Read read) {
    const LoggedExcerpt logged(excerpt_);
    count = static_cast<Count>(std::min<std::int64_t>(count, left_));
    if (catch_up()) {
      count = read(count);
    } else {
      behind_ += count;
    }
    left_ -= count;
    stop_ -= static_cast<double>(count);
    hollow = stop_ == kNever && behind_ == 0 && !runtime().settings.log_notes;
    return count;
  }

  /// The audio thread cannot wait, so it does a share of the work in each block, and is silent meanwhile.
  bool catch_up() {
    constexpr std::int64_t kStepsForABlock = 8000;
    const std::int64_t fuel = runtime().fuel;
    for (std::int64_t stretch = kMaxBlock; behind_ > 0; stretch *= 2) {
      if (!runtime().may_wait && fuel - runtime().fuel > kStepsForABlock) {
        warn(
            "this starts late, because passing over what comes before it takes long; `freeze` would do that "
            "ahead");
        return false;
      }
      const std::int64_t wanted = runtime().may_wait ? behind_ : std::min(behind_, stretch);
      behind_ = input_.skip(wanted) < wanted ? 0 : behind_ - wanted;
    }
    return true;
  }

  Excerpt excerpt_;
  Source input_;
  std::int64_t behind_;
  std::int64_t left_;
  double stop_;
  bool own_stop_;
  Element element_;
  Traits traits_;
};

Span span_of_take(Opening& opening) {
  const std::int64_t count = opening.count(0);
  return {0, count,
          static_cast<double>(count) + opening.context.start - static_cast<double>(opening.context.origin)};
}

Span span_of_drop(Opening& opening) { return {.skipped = opening.count(0)}; }

template <Span (*kSpan)(Opening&)>
Ref<Cursor> open_span(Opening& opening) {
  const Span span = kSpan(opening);
  return open_window(opening, span);
}

/// Cutting a voice short inside a kernel only limits the kernel's length.
template <Span (*kSpan)(Opening&)>
Term lower_start(Lowering& lowering, Opening& opening) {
  const Span span = kSpan(opening);
  lowering.limit(span.length, span.stop);
  return lowering.of(opening, opening.size() - 1);
}

template <Span (*kSpan)(Opening&)>
Value window(const Call& call, double skipped_seconds, Ends ends) {
  static constexpr Recipe kPlain{.open = open_span<kSpan>};
  static constexpr Recipe kFusable{.open = open_span<kSpan>, .lower = lower_start<kSpan>};
  const bool fusable = skipped_seconds == 0 && ends == Ends::kPerhaps &&
                       element_of(call.back()) == Element::kSound && !runtime().settings.log_notes;
  Ref<Applied> stream = apply_recipe(call, fusable ? kFusable : kPlain, Holds::kSubjects, ends);
  if (skipped_seconds > kFarSeconds) stream->traits |= kSlow;
  return stream;
}

double known_or_some(const Value& amount) { return amount.is_numeric() ? amount.number() : 1e-9; }

const Operation kTake(kFamily,
                      {.signature = "take n:signal s:stream -> stream",
                       .ends = "after n elements, or with s",
                       .help = "The first n elements. Its result, for `bind`, is the rest of s.",
                       .example = "(take 3 (count))",
                       .run = [](const Call& call) { return window<span_of_take>(call, 0, Ends::kPerhaps); },
                       .flags = kSameChance});

const Operation kDrop(kFamily,
                      {.signature = "drop n:signal s:stream -> stream",
                       .ends = "with s",
                       .help = "All but the first n elements.",
                       .example = "(drop 2 [1 2 3])",
                       .run =
                           [](const Call& call) {
                             // Recursion that drops a little more each time would otherwise nest without end.
                             const Applied* inner = applied_of(call[1]);
                             if (inner != nullptr && &inner->operation == &call.operation &&
                                 call[0].is_numeric() && call[0].number() >= 0 &&
                                 inner->items()[0].is_numeric()) {
                               return call.operation(
                                   std::round(call[0].number()) + std::round(inner->items()[0].number()),
                                   inner->items()[1]);
                             }
                             return window<span_of_drop>(
                                 call, known_or_some(call[0]) / runtime().settings.rate, Ends::kWithInputs);
                           },
                       .flags = kSameChance});

const Operation kSlice(
    kFamily, {.signature = "slice from:signal to:signal s:stream -> stream",
              .ends = "at `to`, or with s",
              .help = "The part between two times in seconds, which follow `stretch`. Its result is the rest "
                      "of s. `(slice 8 indices p)`, with two patterns, plays those eighths of p's sounds.",
              .example = "(slice 0 0.5 (* 0.2 (sine 440)))",
              .run = [](const Call& call) -> Value {
                if (call[1].is(Kind::kPattern) && call[2].is(Kind::kPattern))
                  return patterns::slice_pattern(call);
                return window<span_between>(call, known_or_some(call[0]), Ends::kPerhaps);
              },
              .flags = kSameChance});

class Stride final : public Cloning<Stride, ElementCursor> {
 public:
  explicit Stride(Opening& opening) : steps_(opening.reader(0)), input_(opening.source(1)) {}

  bool next(Value& out) override {
    double step = 1;
    if (std::exchange(started_, true) && !steps_.next(step)) return false;
    if (!(step >= 0.5)) fail("stride expected 1 or more for `n`, but got ", step);
    if (failed()) return false;
    input_.skip(frame_at(step) - 1);
    return input_.next(out);
  }

 private:
  Reader steps_;
  Source input_;
  bool started_ = false;
};

const Operation kStride(kFamily, {.signature = "stride n:signal s:stream -> stream",
                                  .ends = "with s",
                                  .help = "Every nth element, starting with the first.",
                                  .example = "(stride 3 (count))",
                                  .run = stream_of<Stride, Holds::kSubjects, Ends::kWithInputs>,
                                  .flags = kSameChance});

}  // namespace

Span span_between(Opening& opening) {
  const Context& context = opening.context;
  const double from = context.after(opening.amount(0));
  const double stop = context.start + std::max(0.0, context.after(opening.amount(1)) - from) -
                      static_cast<double>(context.origin);
  return {frame_at(from) - context.origin, frame_at(stop), stop};
}

Ref<Cursor> open_window(const Opening& opening, const Span& span) { return make<Window>(opening, span); }

}  // namespace runnel::ops
