#include "server/engine/taped_feed.hpp"

#include <array>

#include "server/engine/moment.hpp"

namespace runnel::engine {
namespace {

using Outcome = Feed::Outcome;
using Tag = Feed::Tag;
using Words = std::span<const Feed::Word>;
using Start = std::array<Feed::Word, 2>;  // of an entry: the outcome and the head

constexpr int kDeepest = 256;

/// Moves past one value; false if there is no whole one.
bool skip_value(Words& words, int depth) {
  if (words.empty() || depth > kDeepest) return false;
  const Tag tag = Feed::tag_of(words[0]);
  const std::size_t size = Feed::size_of(words[0]);
  words = words.subspan(1);
  if (tag == Tag::kNumber || tag == Tag::kBoolean) return true;
  if (tag == Tag::kString) {
    if (Feed::words_for(size) > words.size()) return false;
    words = words.subspan(Feed::words_for(size));
    return true;
  }
  const auto comes = [&](Tag wanted) { return !words.empty() && Feed::tag_of(words[0]) == wanted; };
  if (tag == Tag::kFrame && (size == 0 || size > kMaxChannels)) return false;
  for (std::size_t i = 0; i < size; ++i) {
    if (tag == Tag::kRecord && !(comes(Tag::kString) && skip_value(words, depth))) return false;
    if ((tag == Tag::kFrame && !comes(Tag::kNumber)) || !skip_value(words, depth + 1)) return false;
  }
  return true;
}

}  // namespace

bool has_room_for_take(const Tape& tape, Words body) {
  return tape.welcomes(sizeof(Start) + body.size_bytes());
}

void record_take(Tape& tape, Outcome outcome, Feed::Word head, Words body) {
  if (outcome == Outcome::kGap) return tape.pass();
  const bool has_body = outcome == Outcome::kTaken && Feed::tag_of(head) == Tag::kElement;
  const Start start{static_cast<Feed::Word>(outcome), head};
  tape.write(std::as_bytes(std::span(start)), std::as_bytes(body.first(has_body ? Feed::size_of(head) : 0)));
}

Outcome replay_take(Tape& tape, Feed::Word& head, std::span<Feed::Word> body) {
  Start start{};
  const std::optional<Tape::Bytes> entry = tape.read();
  if (!entry || entry->size() < sizeof(start)) return Outcome::kGap;
  std::memcpy(start.data(), entry->data(), sizeof(start));
  const auto outcome = static_cast<Outcome>(start[0]);
  head = start[1];
  if (outcome == Outcome::kEnded) return outcome;
  if (outcome == Outcome::kTooLarge) return Feed::size_of(head) <= Feed::kWords ? outcome : Outcome::kGap;
  if (Feed::tag_of(head) == Tag::kNumber) return Outcome::kTaken;

  const Tape::Bytes rest = entry->subspan(sizeof(start));
  if (Feed::tag_of(head) != Tag::kElement || rest.empty() || rest.size() > body.size_bytes())
    return Outcome::kGap;
  std::memcpy(body.data(), rest.data(), rest.size());
  Words value = body.first(rest.size() / sizeof(Feed::Word));
  return skip_value(value, 0) ? Outcome::kTaken : Outcome::kGap;
}

}  // namespace runnel::engine
