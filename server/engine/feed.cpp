#include "server/engine/feed.hpp"

#include <thread>

#include "server/engine/taped_feed.hpp"

namespace runnel::engine {

void Feed::reset(std::uint64_t key) {
  while (taking_.test_and_set(std::memory_order_acquire)) std::this_thread::yield();
  while (words_.size() > 0) words_.pop(head_);
  has_head_ = false;
  pushed_ = taken_ = missed_ = 0;
  ended_ = false;
  key_ = key;
  taking_.clear(std::memory_order_release);
}

bool Feed::push(std::span<const Word> element) {
  if (element.size() > words_.room()) return false;
  ++pushed_;  // first, so that it is never less than taken_
  return words_.push_all(element);
}

Feed::Outcome Feed::take(std::uint64_t key, Word& head, std::span<Word> body) {
  Tape* tape = current_tape;
  if (tape != nullptr && tape->replaying()) return replay_take(*tape, head, body);
  Outcome outcome = Outcome::kGap;
  const bool may_take = tape == nullptr || has_room_for_take(*tape, body);
  if (may_take && !taking_.test_and_set(std::memory_order_acquire)) {
    outcome = key == key_ ? take_alone(head, body) : Outcome::kEnded;
    taking_.clear(std::memory_order_release);
  }
  if (tape != nullptr) record_take(*tape, outcome, head, body);
  return outcome;
}

void Feed::discard() {
  if (taking_.test_and_set(std::memory_order_acquire)) return;
  for (std::uint64_t left = queued(); left > 0 && (has_head_ || words_.pop(head_)); --left, ++taken_) {
    for (std::size_t size = tag_of(head_) == Tag::kElement ? size_of(head_) : 0; size > 0; --size)
      words_.pop(head_);
    has_head_ = false;
  }
  taking_.clear(std::memory_order_release);
}

Feed::Outcome Feed::take_alone(Word& head, std::span<Word> body) {
  const bool was_ended = ended_;  // before the queue is looked at, or its last elements could be lost
  has_head_ = has_head_ || words_.pop(head_);
  if (!has_head_) return was_ended ? Outcome::kEnded : Outcome::kGap;
  head = head_;
  const std::size_t size = tag_of(head) == Tag::kElement ? size_of(head) : 0;
  if (size > body.size()) return Outcome::kTooLarge;
  for (Word& word : body.first(size)) words_.pop(word);
  has_head_ = false;
  ++taken_;
  return Outcome::kTaken;
}

}  // namespace runnel::engine
