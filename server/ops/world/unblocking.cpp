// From streams that wait to streams that do not.
#include "server/engine/stateful.hpp"
#include "server/ops/performing.hpp"
#include "server/ops/world/pump.hpp"

namespace runnel::ops {
namespace {

using Outcome = Pump::Outcome;

/// The elements of a stream, or any other value for ever.
Source filler_of(const Opening& opening) {
  return {opening[0].is(Kind::kStream) ? opening[0] : Value(constant_stream(opening[0])),
          opening.context_for(0)};
}

class Latest final : public Cloning<Latest, ElementCursor>, public Stateful {
 public:
  explicit Latest(Opening& opening)
      : filler_(filler_of(opening)),
        pump_(opening[1], opening.context_for(1)),
        holds_numbers_(opening[0].is_numeric()) {
    if (wanted()) keep(key_for(opening, engine::identify(opening[1]).content));
  }

  bool next(Value& out) override {
    if (!refresh()) return false;
    if (!has_value_) return filler_.next(out);
    out = value_;
    return true;
  }

  int pull(Block& out, int count) override {
    const Later later(0);
    int filled = 0;
    while (filled < count && refresh()) {
      const int wanted = waiting_ ? pump_.quiet_frames(count - filled) : 1;
      Block part(wanted);
      part.write_constant(value_.number());
      if (has_value_ && !value_.is(Kind::kNumber)) std::fill_n(part.write_values(), wanted, value_);
      const int got = has_value_ ? wanted : filler_.pull(part, wanted);
      out.append(filled, part, got);
      filled += got;
      runtime().offset += got;
      if (got < wanted) break;
    }
    return filled;
  }

  /// A fader stays where it is across a swap.
  void take_state(std::uint32_t /*part*/, const Stateful& old, std::uint32_t /*old_part*/) override {
    const auto& before = static_cast<const Latest&>(old);
    if (!before.has_value_ || before.value_.is_object()) return;
    value_ = before.value_;
    has_value_ = true;
  }

 private:
  /// False once the last value has been given.
  bool refresh() {
    bool fresh = false;
    Outcome outcome = Outcome::kNews;
    for (Value value; outcome == Outcome::kNews;) {
      outcome = pump_.next(value);
      if (outcome != Outcome::kNews && outcome != Outcome::kMade) break;
      if (holds_numbers_ && value.is(Kind::kString)) {
        warn("latest expected a number, as its default is, and passed over ", value);
        continue;
      }
      value_ = std::move(value);
      has_value_ = fresh = true;
    }
    waiting_ = outcome == Outcome::kNotYet;
    return !failed() && (fresh || outcome != Outcome::kEnded);
  }

  Source filler_;
  Pump pump_;
  Value value_;
  bool holds_numbers_;
  bool has_value_ = false;
  bool waiting_ = false;
};

const Operation kLatest(
    kWorld, {.signature = "latest default:any s:stream -> stream",
             .ends = "with s",
             .help = "The newest element of a stream that waits, such as `osc-in`; until there is one, the "
                     "default. A number is kept across a swap.",
             .example = "(sine (latest 200 (map (fn (m) (get 0 (get \"args\" m))) (osc-in 9000 \"/freq\"))))",
             .run = stream_of<Latest, Holds::kAnything>});

class Unblocked final : public Cloning<Unblocked, ElementCursor> {
 public:
  explicit Unblocked(Opening& opening)
      : filler_(filler_of(opening)), pump_(opening[1], opening.context_for(1)) {}

  bool next(Value& out) override {
    const Outcome outcome = pump_.next(out);
    return outcome == Outcome::kNotYet ? filler_.next(out) : outcome != Outcome::kEnded;
  }

 private:
  Source filler_;
  Pump pump_;
};

const Operation kUnblock(
    kWorld, {.signature = "unblock filler:any s:stream -> stream",
             .ends = "with s, or with the filler",
             .help = "Each element of a stream that waits, once. While there is none it gives the filler, a "
                     "value or the next element of a stream.",
             .example = "(sine (hold 0.1 (+ 200 (unblock 0 (tcp-in 9001)))))",
             .run = stream_of<Unblocked, Holds::kAnything>});

class ArrivalFeeder final : public Cloning<ArrivalFeeder, Feeder> {
 public:
  explicit ArrivalFeeder(Opening& opening)
      : ensemble_(opening),
        pump_(opening[1], opening.context_for(1)),
        reached_(frame_at(opening.context.start)) {}

  double feed(Score& score, std::int64_t end) override {
    if (runtime().block == 0 || end <= reached_) return static_cast<double>(std::max(reached_, end));
    reached_ = std::max(reached_, score.now());
    const Later later(static_cast<int>(reached_ - score.now()));
    for (Value event; reached_ < end && spend();) {
      const Outcome outcome = pump_.next(event);
      if (outcome == Outcome::kEnded) {
        score.last_until(static_cast<double>(reached_));
        return kNever;
      }
      if (outcome != Outcome::kNotYet) {
        ensemble_.play(score, event, static_cast<double>(reached_), ++events_);
        continue;
      }
      const int quiet =
          pump_.quiet_frames(static_cast<int>(std::min<std::int64_t>(end - reached_, kMaxBlock)));
      reached_ += quiet;
      runtime().offset += quiet;
    }
    return static_cast<double>(end);
  }

 private:
  Ensemble ensemble_;
  Pump pump_;
  std::int64_t reached_;
  std::uint64_t events_ = 0;
};

constexpr Recipe kOnArrival{
    .enter = [](Opening& opening, Score& score) { score.add(make<ArrivalFeeder>(opening)); }};

const Operation kPerformLive(
    kWorld,
    {.signature = "perform-live instrument:fn events:stream {voices:signal=256} -> stream",
     .ends = "when the events and their notes have",
     .help = "Plays `(instrument event)` as each element of a stream that waits arrives.",
     .example = "(perform-live (fn (m) (* 0.2 (note (get 0 (get \"args\" m)) 0.3))) (osc-in 9000 \"/note\"))",
     .run = stream_by<kOnArrival, Holds::kExact>,
     .traits = kPerforms | kLate});

}  // namespace
}  // namespace runnel::ops
