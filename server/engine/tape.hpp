#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <vector>

#include "server/engine/paged_queue.hpp"

namespace runnel::engine {

/// All that one performance learned from outside itself, so that it can be told the same again.
///
/// Each look outside is a turn. Most find nothing new and leave no trace; the others leave an entry: the
/// number of the turn, a size in bytes, and those bytes, padded to whole words. Whichever thread runs the
/// performance takes the turns.
class Tape {
 public:
  using Word = std::uint64_t;
  using Bytes = std::span<const std::byte>;

  /// Room for the tapes of so many pieces at once.
  static std::shared_ptr<QueuePages> make_pages(std::size_t pieces);

  /// One to record on.
  explicit Tape(std::shared_ptr<QueuePages> pages) : live_(std::move(pages)) {}

  /// One to replay.
  explicit Tape(std::vector<Word> words) : kept_(std::move(words)), live_(nullptr), replaying_(true) {}

  bool replaying() const { return replaying_; }

  /// Recording: a turn that found nothing new, and one that did.
  void pass() { ++turn_; }
  void write(Bytes head, Bytes body = {});

  /// Whether input that can wait, of up to this size, may be taken now. If not, it stays where it is until
  /// the tape has been drained, which leaves room for input that cannot wait.
  bool welcomes(std::size_t bytes) const;

  /// Replaying: what this turn found.
  std::optional<Bytes> read();

  /// A whole turn. Recording, it keeps `value` if it is `news`; replaying, it restores both.
  template <typename Plain>
  bool share(bool news, Plain& value) {
    if (!replaying_) {
      news ? write(std::as_bytes(std::span(&value, 1))) : pass();
      return news;
    }
    const std::optional<Bytes> entry = read();
    if (!entry || entry->size() != sizeof(Plain)) return false;
    std::memcpy(&value, entry->data(), sizeof(Plain));
    return true;
  }

  bool share(bool news) {
    std::byte nothing{};
    return share(news, nothing);
  }

  /// A turn that always finds something new.
  void share_samples(std::span<float> samples);

  /// From here on `write` is safe on the audio thread, and another thread may `drain`.
  void go_live() { is_live_ = true; }
  std::vector<Word> drain();

  /// Whether it should be drained without delay.
  bool filling() const { return live_.size() > kFillingWords; }

  /// Whether entries came faster than they were drained; all from then on are lost.
  bool overflowed() const { return overflowed_; }

 private:
  static constexpr std::size_t kFillingWords = std::size_t{1} << 14U;

  void put(Word word);
  void put(Bytes bytes);

  std::vector<Word> kept_;
  PagedQueue live_;
  std::size_t position_ = 0;
  Word turn_ = 0;
  bool replaying_ = false;
  bool is_live_ = false;
  std::atomic<bool> overflowed_{false};
};

/// That of the performance which this thread is running; null without a journal.
inline thread_local constinit Tape* current_tape = nullptr;

}  // namespace runnel::engine
