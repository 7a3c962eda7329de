// Streams whose elements come from outside, through a queue.
#include "server/engine/host.hpp"
#include "server/ops/support.hpp"
#include "server/ops/taker.hpp"
#include "shared/hash.hpp"

namespace runnel::ops {
namespace {

using Outcome = Feed::Outcome;

/// The far end of a named feed, which need not exist yet.
class Tap {
 public:
  explicit Tap(std::string_view name) : key_(hash_text(name)) {}

  /// Never gives kTooLarge.
  Outcome take(Value& out) {
    Outcome outcome = try_to_take(out);
    if (outcome != Outcome::kGap) return outcome;
    if (feed_ == nullptr || runtime().may_wait) {
      if (Feed* found = runtime().host.feed(key_, runtime().may_wait)) feed_ = found;
      outcome = try_to_take(out);
    }
    if (outcome == Outcome::kGap && feed_ != nullptr) feed_->note_missed(1);
    return outcome;
  }

 private:
  Outcome try_to_take(Value& out) {
    return feed_ == nullptr ? Outcome::kGap : taker_.take(*feed_, key_, out);
  }

  std::uint64_t key_;
  Feed* feed_ = nullptr;
  Taker taker_;
};

class Fed final : public Cloning<Fed, ElementCursor> {
 public:
  explicit Fed(Opening& opening)
      : tap_(opening[0].text()),
        filler_(opening[1].is(Kind::kStream) ? opening[1] : Value(constant_stream(opening[1])),
                opening.context_for(1)),
        holds_(opening[2].truthy()) {}

  bool next(Value& out) override {
    const Outcome outcome = tap_.take(last_);
    if (outcome == Outcome::kEnded || failed()) return false;
    has_last_ = has_last_ || outcome == Outcome::kTaken;
    if (outcome == Outcome::kGap && !(holds_ && has_last_)) return filler_.next(out);
    out = last_;
    return true;
  }

 private:
  Tap tap_;
  Source filler_;
  Value last_;
  bool holds_;
  bool has_last_ = false;
};

const Operation kFeed(
    "Live",
    {.signature = "feed name:string filler:any=0 {hold:any=false} -> stream",
     .ends = "when the client has ended it and all is played, or with the filler",
     .help =
         "The elements that a client pushes with the `feed` method. Each goes to one reader, unless it is "
         "shared. A gap is filled from filler, a value or a stream, or with `hold` by the last element.",
     .example = "(sine (hold 0.25 (feed \"tune\" 220 {hold true})))",
     .run = stream_of<Fed, Holds::kAnything>,
     .traits = kLive | kWide});

}  // namespace
}  // namespace runnel::ops
