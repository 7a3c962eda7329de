// Streams that play one after another.
#include "server/engine/mixer.hpp"
#include "server/engine/sequence.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Together and in turn";

Ref<Parts> parts_in_turn(Opening& opening);

/// The arguments of `seq`, with those of any `seq` among them in their place, so that grouping changes
/// nothing, not even the chance. It lets go of each part as it hands it over.
class InTurn final : public Cloning<InTurn, Parts> {
 public:
  explicit InTurn(Opening& opening) {
    traits = opening.stream.traits;
    push(opening.call);
    if ((traits & kSlow) == 0) return;
    Vector<Value> in_order;
    for (; settle(); left_.pop_back())
      in_order.push_back(opened_ahead(to_stream(left_.back()), opening.context.branch(in_order.size())));
    push(in_order);
  }

  Ref<const Stream> next(Context& context, const Source& /*previous*/) override {
    if (!settle()) return nullptr;
    context.seed = hash_pair(context.seed, played_++);
    Ref<const Stream> part = to_stream(left_.back());
    left_.pop_back();
    return part;
  }

  bool exhausted() const override { return left_.empty(); }

  const Stream* peek(const Context& /*context*/) override {
    return settle() && left_.back().is(Kind::kStream) ? &left_.back().as<Stream>() : nullptr;
  }

  void describe(Probe& probe) const override {
    constexpr std::size_t kShown = 8;
    probe.note("parts left", static_cast<double>(left_.size()));
    for (std::size_t i = 0; i < std::min(left_.size(), kShown); ++i) {
      const Value& part = left_[left_.size() - 1 - i];
      if (part.is(Kind::kStream)) probe.note_waiting(part.as<Stream>().site);
    }
  }

 private:
  void push(Arguments parts) {
    spend(static_cast<std::int64_t>(parts.size() / 16));
    left_.reserve(left_.size() + parts.size());
    for (std::size_t i = parts.size(); i-- > 0;) left_.push_back(parts[i]);
  }

  /// Unpacks nested sequences until a plain part is next; false if there is none.
  bool settle() {
    while (!left_.empty() && spend()) {
      const Applied* nested = applied_of(left_.back());
      if (nested == nullptr || nested->recipe.parts != parts_in_turn) return true;
      const Value held = std::move(left_.back());
      left_.pop_back();
      push(nested->items());
    }
    return false;
  }

  Vector<Value> left_;  // the next is last
  std::uint64_t played_ = 0;
};

Ref<Parts> parts_in_turn(Opening& opening) { return make<InTurn>(opening); }

template <Ref<Parts> (*kParts)(Opening&)>
double first_onset(Opening& opening) {
  const Ref<Parts> parts = kParts(opening);
  const Stream* first = parts->peek(opening.context);
  return first != nullptr ? onset_of(*first, opening.context.branch(0)) : opening.context.start;
}

Value sequence_of(const Call& call) {
  static constexpr Recipe kRecipe{.parts = parts_in_turn, .onset = [](Opening& opening) {
                                    const bool has_first = opening.size() > 0 && opening[0].is(Kind::kStream);
                                    return has_first
                                               ? onset_of(opening[0].as<Stream>(), opening.context.branch(0))
                                               : opening.context.start;
                                  }};
  Ref<Applied> stream = apply_recipe(call, kRecipe, Holds::kAllOf, Ends::kPerhaps);
  stream->endless = std::ranges::any_of(call, is_endless);
  return stream;
}

const Operation kSeq(
    kFamily, {.signature = "seq parts:stream...@recursive -> stream",
              .ends = "when its last part, and any tail still ringing, has ended",
              .help = "Plays streams one after another, each from the logical stop of the one before.",
              .example = "(* 0.2 (seq (slice 0 0.25 (sine 440)) (slice 0 0.25 (sine 660))))",
              .run = sequence_of,
              .flags = kGathers});

const Operation kCons(kFamily,
                      {.signature = "cons x:any s:stream@reached -> stream",
                       .ends = "with s",
                       .help = "One element and then a stream, which is evaluated only when it is reached.",
                       .example = "(def (powers x) (cons x (powers (* x 2)))) (powers 1)",
                       .run = [](const Call& call) { return kSeq(List::of({call[0]}), call[1]); }});

/// Parts that are made by their number.
template <class Self>
class Numbered : public Cloning<Self, Parts> {
 public:
  Ref<const Stream> next(Context& context, const Source& /*previous*/) override {
    if (exhausted()) return nullptr;
    Ref<const Stream> part = upcoming_ ? std::move(upcoming_) : make_next(context);
    context.seed = hash_pair(context.seed, static_cast<std::uint64_t>(played_++));
    return part;
  }

  bool exhausted() const override { return played_ == count_; }

  const Stream* peek(const Context& context) override {
    if (!upcoming_ && !exhausted() && (this->traits & kLive) == 0) upcoming_ = make_next(context);
    return upcoming_.get();
  }

  void describe(Probe& probe) const override {
    probe.note("part", static_cast<double>(played_));
    if (count_ >= 0) probe.note("parts left", static_cast<double>(count_ - played_));
  }

 protected:
  Numbered(const Opening& opening, std::int64_t count) : count_(count) {
    this->traits = opening.stream.traits;
  }

 private:
  Ref<const Stream> make_next(const Context& context) {
    const WithChance chance(context.seed + static_cast<std::uint64_t>(played_));
    return to_stream(static_cast<Self*>(this)->part(played_));
  }

  std::int64_t count_;
  std::int64_t played_ = 0;
  Ref<const Stream> upcoming_;
};

template <class Made>
Ref<Parts> parts_as(Opening& opening) {
  return make<Made>(opening);
}

template <class Made>
constexpr Recipe kInTurn{.parts = parts_as<Made>, .onset = first_onset<parts_as<Made>>};

class Repetition final : public Numbered<Repetition> {
 public:
  explicit Repetition(Opening& opening)
      : Numbered(opening, opening.count(0)), function_(&opening[1].as<Function>()) {}
  Value part(std::int64_t index) const { return (*function_)(static_cast<double>(index)); }

 private:
  Ref<const Function> function_;
};

const Operation kSeqrep(
    kFamily,
    {.signature = "seqrep n:signal f:fn -> stream",
     .ends = "as `seq` does",
     .help =
         "Plays `(f 0)` to `(f n-1)` one after another. Each is made when it is reached, so n can be huge.",
     .example = "(* 0.2 (seqrep 4 (fn (i) (note (+ c4 (* 3 i)) 0.2))))",
     .run = stream_by<kInTurn<Repetition>, Holds::kAnything>,
     .flags = kSameChance});

class Rounds final : public Numbered<Rounds> {
 public:
  explicit Rounds(Opening& opening)
      : Numbered(opening, opening.size() > 1 ? opening.count(0) : -1),
        stream_(to_stream(opening.call.back())) {}
  Value part(std::int64_t /*index*/) const { return stream_; }

 private:
  Ref<const Stream> stream_;
};

const Operation kCycle(kFamily, {.signature = "cycle s:stream -> stream",
                                 .ends = "never",
                                 .help = "Plays a stream again and again, with fresh chance each time.",
                                 .example = "(cycle [1 2 3])",
                                 .run = stream_by<kInTurn<Rounds>, Holds::kSubjects, Ends::kNotAtAll>});

const Operation kRepeat(kFamily, {.signature = "repeat n:signal s:stream -> stream",
                                  .ends = "after n rounds",
                                  .help = "Plays a stream n times, with fresh chance each time.",
                                  .example = "(repeat 2 [1 2 3])",
                                  .run = stream_by<kInTurn<Rounds>, Holds::kSubjects>});

class Joined final : public Cloning<Joined, Parts> {
 public:
  explicit Joined(Opening& opening) : streams_(opening.source(0)) {}

  Ref<const Stream> next(Context& context, const Source& /*previous*/) override {
    Value part;
    context.seed = hash_pair(context.seed, static_cast<std::uint64_t>(streams_.position()) + 1);
    return streams_.next(part) ? to_stream(part) : nullptr;
  }
  bool exhausted() const override { return streams_.ended(); }

 private:
  Source streams_;
};

constexpr Recipe kJoined{.parts = parts_as<Joined>};

const Operation kJoin(kFamily, {.signature = "join streams:stream -> stream",
                                .ends = "as `seq` does",
                                .help = "Plays a stream of streams one after another.",
                                .example = "(join (map (fn (n) (take n (count))) (count)))",
                                .run = stream_by<kJoined, Holds::kAnything, Ends::kWithInputs>});

class Bound final : public Cloning<Bound, Parts> {
 public:
  explicit Bound(Opening& opening) : function_(&opening[0].as<Function>()), first_(to_stream(opening[1])) {}

  Ref<const Stream> next(Context& context, const Source& previous) override {
    if (first_) return std::move(first_);
    context.seed = scramble(context.seed + 1);
    const WithChance chance(context.seed);
    const Ref<const Function> function = std::move(function_);
    return to_stream((*function)(previous.result()));
  }
  bool exhausted() const override { return !function_; }
  bool waits_for_end() const override { return true; }

 private:
  Ref<const Function> function_;
  Ref<const Stream> first_;
};

constexpr Recipe kBound{.parts = parts_as<Bound>};

const Operation kBind(kFamily, {.signature = "bind f:fn s:stream -> stream",
                                .ends = "with the stream that f gives",
                                .help = "Plays s to its end, then f of its result. The result of `take` or "
                                        "`slice` is the rest of their input.",
                                .example = "(bind (fn (more) (seq [100 200] more)) (take 3 (count)))",
                                .run = stream_by<kBound, Holds::kAnything>,
                                .flags = kSameChance});

const Operation kDefer(
    kFamily,
    {.signature = "defer f:fn -> stream",
     .ends = "with the stream that f gives",
     .help = "The stream that a function of no arguments gives, made anew each time it is played.",
     .example = "(cycle (defer (fn () (take (random 1 4) (count)))))",
     .run = [](const Call& call) -> Value { return deferred_stream(&call[0].as<Function>(), false); }});

}  // namespace
}  // namespace runnel::ops
