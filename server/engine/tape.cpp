#include "server/engine/tape.hpp"

#include <algorithm>
#include <utility>

namespace runnel::engine {
namespace {

constexpr std::size_t kPreamble = 2;  // the turn and the size

std::size_t words_for(std::size_t bytes) { return (bytes + sizeof(Tape::Word) - 1) / sizeof(Tape::Word); }

}  // namespace

/// A `head` that has a `body` must be whole words.
void Tape::write(Bytes head, Bytes body) {
  const std::size_t bytes = head.size() + body.size();
  if (is_live_ && live_.room() < kPreamble + words_for(bytes)) overflowed_ = true;
  if (overflowed_) return;
  put(turn_++);
  put(bytes);
  put(head);
  put(body);
}

void Tape::put(Word word) { is_live_ ? (void)live_.push(word) : kept_.push_back(word); }

void Tape::put(Bytes bytes) {
  for (std::size_t at = 0; at < bytes.size(); at += sizeof(Word)) {
    Word word = 0;
    std::memcpy(&word, &bytes[at], std::min(sizeof(Word), bytes.size() - at));
    put(word);
  }
}

std::optional<Tape::Bytes> Tape::read() {
  const Word turn = turn_++;
  if (position_ + kPreamble > kept_.size() || kept_[position_] != turn) return std::nullopt;
  const Bytes rest = std::as_bytes(std::span(kept_).subspan(position_ + kPreamble));
  const Word bytes = kept_[position_ + 1];
  if (bytes > rest.size()) return std::nullopt;
  position_ += kPreamble + words_for(bytes);
  return rest.first(bytes);
}

void Tape::share_samples(std::span<float> samples) {
  if (!replaying_) return write(std::as_bytes(samples));
  const std::optional<Bytes> entry = read();
  if (entry && entry->size() == samples.size_bytes())
    std::ranges::copy(*entry, std::as_writable_bytes(samples).begin());
}

std::vector<Tape::Word> Tape::drain() {
  std::vector<Word> words = std::exchange(kept_, {});
  Word word = 0;
  for (std::size_t left = live_.size(); left > 0 && live_.pop(word); --left) words.push_back(word);
  return words;
}

}  // namespace runnel::engine
