// Streams in which each element depends on the one before. Where the function is plain arithmetic, they
// become kernels; otherwise they are played one element at a time.
#include <bit>

#include "server/ops/kernel/lowering.hpp"
#include "server/ops/kernel/tracing.hpp"
#include "server/ops/mapping.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Functions over streams";

/// Its arguments are the formula, the loop's stand-in and first value, and for `scan` the input and its
/// stand-in.
Term lower_loop(Lowering& lowering, Opening& opening) {
  const bool has_input = opening.size() > 3;
  const Term input = has_input ? lowering.of(opening[3], opening.context.branch(2)) : Term();
  const Term last = lowering.recall(opening[2].number());
  const std::size_t mark = lowering.bind(opening[1], last);
  if (has_input) lowering.bind(opening[4], input);
  const Term next = lowering.checked(lowering.of(opening, 0));
  lowering.unbind(mark);
  lowering.remember(last, next);
  return next;
}

constexpr Recipe kFusedLoop{.open = open_kernel, .lower = lower_loop};

class Scan final : public Cloning<Scan, ElementCursor> {
 public:
  explicit Scan(Opening& opening) : step_(opening, 0), value_(opening[1]), input_(opening.reader(2)) {}

  bool next(Value& out) override {
    if (!input_.next(out)) return false;
    out = value_ = step_(value_, out);
    return true;
  }
  double stop() const override { return input_.stop(); }
  void describe(Probe& probe) const override { probe.note("vectorised", why_stepwise({&value_, 1})); }

 private:
  Caller step_;
  Value value_;
  Reader input_;
};

Value scan(const Call& call) {
  const Element fed = element_of(call[2]);
  if (call[1].is(Kind::kNumber) && is_numeric(fed) && !runtime().tracing) {
    const std::array<Value, 2> stand_ins{make<StandIn>(Element::kSmooth), make<StandIn>(fed)};
    if (Value formula; trace(call[0].as<Function>(), stand_ins, formula)) {
      Ref<Applied> stream = apply_to(call.operation, {formula, stand_ins[0], call[1], call[2], stand_ins[1]},
                                     kFusedLoop, Holds::kExact, Ends::kPerhaps);
      stream->element = loop_element(survey(formula, &stand_ins[0].as<Stream>()), fed == Element::kSound);
      stream->traits = call[2].traits();
      stream->endless = is_endless(call[2]);
      return stream;
    }
  }
  return stream_of<Scan, Holds::kAnything, Ends::kWithInputs>(call);
}

const Operation kScan(
    kFamily,
    {.signature = "scan f:fn init:any s:stream -> stream",
     .ends = "with s",
     .help = "A running value: each element is f of the element before, init at first, and the next of s.",
     .example = "(scan (fn (y x) (+ (* 0.95 y) (* 0.05 x))) 0 (noise))",
     .run = scan});

/// What a loop has made so far, for readers that started late and so lag behind.
class History {
 public:
  explicit History(bool may_lag) : values_(1), growing_(may_lag) {}

  void add(Value value) {
    if (growing_ && made_ == values_.size()) grow();
    values_[made_++ % values_.size()] = std::move(value);
  }

  /// The `index`th element of the loop's last value, whose first is 0.
  Value at(std::size_t index) {
    if (index > made_) {
      fail("this feedback loop needs its own next sample in order to make it");
      return {};
    }
    longest_lag_ = std::max(longest_lag_, made_ - index + 1);
    if (index == 0) return {};
    if (made_ - index < values_.size()) return values_[(index - 1) % values_.size()];
    fail("this reads a feedback loop too long after its start; `delay` can lag by any time");
    return {};
  }

 private:
  /// At first everything is kept, since a reader may yet start; later only what readers have needed.
  void grow() {
    constexpr std::size_t kKeptAtFirst = std::size_t{1} << 16U;
    if (made_ < kKeptAtFirst) return values_.resize(made_ * 2);
    Vector<Value> recent(std::bit_ceil(longest_lag_));
    for (std::size_t i = made_ - std::min(made_, recent.size()); i < made_; ++i)
      recent[i % recent.size()] = values_[i];
    values_ = std::move(recent);
    growing_ = false;
  }

  Vector<Value> values_;
  std::size_t made_ = 0;
  std::size_t longest_lag_ = 1;
  bool growing_;
};

/// A loop's last value. While a loop is pulling its body, it shows its history here.
class LastValue final : public StandIn {
 public:
  LastValue() : StandIn(Element::kSmooth) {}
  Ref<Cursor> open(const Context& /*context*/) const override { return make<Lagging>(this); }

  mutable History* history = nullptr;

 private:
  class Lagging final : public Cloning<Lagging, ElementCursor> {
   public:
    explicit Lagging(const LastValue* loop) : loop_(loop) {}
    bool next(Value& out) override {
      out = loop_->history != nullptr ? loop_->history->at(index_++) : Value();
      return true;
    }
    int pull(Block& out, int count) override {
      const int got = ElementCursor::pull(out, count);
      if (count == 1 && out.format() == Block::Format::kDoubles) out.write_constant(out.doubles()[0]);
      return got;
    }

   private:
    Ref<const LastValue> loop_;
    std::size_t index_ = 0;
  };
};

class Feedback final : public Cloning<Feedback, ElementCursor> {
 public:
  explicit Feedback(Opening& opening)
      : body_(opening.source(0)),
        last_(&opening[1].as<LastValue>()),
        history_((opening[0].traits() & (kLate | kShifted)) != 0) {}

  bool next(Value& out) override {
    const Scoped showing(last_->history, &history_);
    if (!body_.next(out)) return false;
    history_.add(out);
    return true;
  }
  double stop() const override { return body_.stop(); }
  void describe(Probe& probe) const override {
    probe.note("vectorised",
               "no: its loop passes through something other than arithmetic, oscillators and filters");
  }

 private:
  Source body_;
  Ref<const LastValue> last_;
  History history_;
};

Value feedback(const Call& call) {
  const Value last = make<LastValue>();
  const Value body = to_stream(call[0].as<Function>()(last));
  const Survey found = survey(body, &last.as<Stream>());
  static constexpr Recipe kStepwise{.open = open_as<Feedback>};
  const bool fused = found.fusable && is_numeric(element_of(body));
  Ref<Applied> stream = apply_to(call.operation, {body, last, 0.0}, fused ? kFusedLoop : kStepwise,
                                 Holds::kAnything, Ends::kPerhaps);
  stream->element = fused ? loop_element(found, element_of(body) == Element::kSound) : element_of(body);
  stream->traits = (body.traits() & ~kTraced) | (call[0].traits() & kTraced);
  stream->endless = is_endless(body);
  return stream;
}

const Operation kFeedback(
    kFamily, {.signature = "feedback f:fn -> stream",
              .ends = "with the stream that f gives",
              .help = "The stream `(f y)`, where y is that same stream one sample late, starting at 0.",
              .example = "(feedback (fn (y) (sin (+ (* 2 pi (phasor 110)) (* 0.7 y)))))",
              .run = feedback});

}  // namespace
}  // namespace runnel::ops
