#include "server/engine/tape.hpp"

#include <algorithm>
#include <utility>

namespace runnel::engine {
namespace {

constexpr std::size_t kPreamble = 2;  // the turn and the size
constexpr std::size_t kSharedBytes = std::size_t{12} << 20U;

// Input that can wait gets no more than a share on each tape, and never the reserve.
constexpr std::size_t kShareWords = (std::size_t{2} << 20U) / sizeof(Tape::Word);
constexpr std::size_t kReserveWords = (std::size_t{8} << 20U) / sizeof(Tape::Word);

std::size_t words_for(std::size_t bytes) { return (bytes + sizeof(Tape::Word) - 1) / sizeof(Tape::Word); }

}  // namespace

std::shared_ptr<QueuePages> Tape::make_pages(std::size_t pieces) {
  return std::make_shared<QueuePages>(kSharedBytes + pieces * sizeof(QueuePages::Page));
}

bool Tape::welcomes(std::size_t bytes) const {
  if (!is_live_ || replaying_ || overflowed_) return true;
  const std::size_t words = kPreamble + words_for(bytes);
  return live_.size() + words <= kShareWords && live_.room() >= words + kReserveWords;
}

/// A `head` that has a `body` must be whole words.
void Tape::write(Bytes head, Bytes body) {
  const std::size_t bytes = head.size() + body.size();
  if (is_live_ && live_.room() < kPreamble + words_for(bytes)) overflowed_ = true;
  if (overflowed_) return;
  put(turn_++);
  put(bytes);
  put(head);
  put(body);
  live_.publish();
}

void Tape::put(Word word) { is_live_ ? live_.push(word) : kept_.push_back(word); }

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
  live_.drain(words);
  return words;
}

}  // namespace runnel::engine
