#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>

#include "server/engine/stage/queue.hpp"

namespace runnel::engine {

/// A bounded queue of data on its way from the world into pieces. One thread at a time produces. Any thread
/// may take, without waiting, and each element goes to one taker.
class Feed {
 public:
  /// Data is a row of words. A word is a finite double, or else a mark: a tag and a size, hidden in a NaN.
  using Word = std::uint64_t;
  enum class Tag : std::uint8_t {
    kNumber,   // not a mark
    kElement,  // starts every element but a number; `size` words follow
    kBoolean,  // `size` is 0 or 1
    kString,   // `size` bytes follow, padded to whole words
    kList,     // `size` values follow
    kFrame,    // the same
    kRecord,   // `size` strings follow, each with its value
  };

  static constexpr Word mark(Tag tag, std::size_t size) {
    return kMarked | (static_cast<Word>(tag) << 32U) | size;
  }
  static constexpr Tag tag_of(Word word) {
    return (word & kMarked) == kMarked ? static_cast<Tag>((word >> 32U) & 0xFFU) : Tag::kNumber;
  }
  static constexpr std::size_t size_of(Word word) { return word & 0xFFFFFFFFU; }
  static constexpr std::size_t words_for(std::size_t bytes) {
    return (bytes + sizeof(Word) - 1) / sizeof(Word);
  }

  static constexpr std::size_t kWords = std::size_t{1} << 17U;

  /// The hash of its name. It is never freed, but may be given another name.
  std::uint64_t key() const { return key_; }
  bool ended() const { return ended_; }
  bool spent() const { return ended_ && queued() == 0; }
  std::uint64_t queued() const {
    const std::uint64_t taken = taken_;
    return pushed_ - taken;
  }

  /// How many elements were wanted when there was none.
  std::uint64_t missed() const { return missed_; }

  // The producer's side.

  /// Empties it, for another use. For those who knew it by its old key, it has ended.
  void reset(std::uint64_t key);
  [[nodiscard]] bool push(std::span<const Word> element);
  std::size_t room() const { return words_.room(); }
  void set_ended(bool ended) { ended_ = ended; }

  // The takers' side.

  enum class Outcome : std::uint8_t { kTaken, kTooLarge, kGap, kEnded };

  /// `head` gets an element's first word and `body` the rest. One too large for `body` stays in the queue.
  Outcome take(std::uint64_t key, Word& head, std::span<Word> body);

  /// Passes over all that is queued.
  void discard();
  void note_missed(int count) { missed_ += count; }

 private:
  static constexpr Word kMarked = Word{0xFFF8} << 48U;

  Outcome take_alone(Word& head, std::span<Word> body);

  Queue<Word> words_{kWords};
  std::atomic<std::uint64_t> key_{0};
  std::atomic<std::uint64_t> pushed_{0};
  std::atomic<std::uint64_t> taken_{0};
  std::atomic<std::uint64_t> missed_{0};
  std::atomic<bool> ended_{false};

  std::atomic_flag taking_;  // whoever sets it owns the queue's far end and these two
  Word head_ = 0;
  bool has_head_ = false;
};

}  // namespace runnel::engine
