// Streams whose elements come from outside, through a queue.
#include <bit>

#include "server/engine/feed.hpp"
#include "server/engine/host.hpp"
#include "server/ops/support.hpp"
#include "shared/hash.hpp"

namespace runnel::ops {
namespace {

using Outcome = Feed::Outcome;
using Tag = Feed::Tag;

/// The value that starts at `words`, which moves past it.
Value decode(const Feed::Word*& words) {
  if (!descend() || !spend()) return {};
  const Feed::Word first = *words++;
  const std::size_t size = Feed::size_of(first);
  const Tag tag = Feed::tag_of(first);
  if (tag == Tag::kNumber) return std::bit_cast<double>(first);
  if (tag == Tag::kBoolean) return Value::boolean(size != 0);
  if (tag == Tag::kString) {
    const auto* text = reinterpret_cast<const char*>(std::exchange(words, words + Feed::words_for(size)));
    return String::copy_of({text, size});
  }
  if (tag == Tag::kRecord) {
    const Ref<Record> record = Record::with_room(size);
    for (std::size_t i = 0; i < size; ++i) {
      const Value key = decode(words);
      if (failed()) break;
      record->add({&key.as<String>(), decode(words)});
    }
    return record;
  }
  const Ref<List> list = List::with_room(size);
  for (std::size_t i = 0; i < size && !failed(); ++i) list->add(decode(words));
  return {tag == Tag::kFrame ? Kind::kFrame : Kind::kList, list};
}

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
    if (feed_ == nullptr) return Outcome::kGap;
    Feed::Word head = 0;
    Outcome outcome = Outcome::kGap;
    while ((outcome = feed_->take(key_, head, {body_.data(), body_.size()})) == Outcome::kTooLarge)
      body_.resize(Feed::size_of(head));
    if (outcome != Outcome::kTaken) return outcome;
    const Feed::Word* words = Feed::tag_of(head) == Tag::kElement ? body_.data() : &head;
    out = decode(words);
    runtime().progressed = true;  // time spent waiting for the producer is not the piece's fault
    return outcome;
  }

  std::uint64_t key_;
  Feed* feed_ = nullptr;
  Vector<Feed::Word> body_;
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
