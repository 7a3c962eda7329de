#include "server/ops/taker.hpp"

#include <bit>

namespace runnel::ops {
namespace {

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

}  // namespace

Feed::Outcome Taker::take(Feed& feed, std::uint64_t key, Value& out) {
  Feed::Word head = 0;
  Feed::Outcome outcome = Feed::Outcome::kGap;
  while ((outcome = feed.take(key, head, {body_.data(), body_.size()})) == Feed::Outcome::kTooLarge)
    body_.resize(Feed::size_of(head));
  if (outcome != Feed::Outcome::kTaken) return outcome;
  const bool has_body = Feed::tag_of(head) == Tag::kElement;
  size_ = has_body ? Feed::size_of(head) : 1;
  const Feed::Word* words = has_body ? body_.data() : &head;
  out = decode(words);
  runtime().progressed = true;  // time spent waiting for the producer is not the piece's fault
  return outcome;
}

}  // namespace runnel::ops
