#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include "server/engine/stage/queue.hpp"

namespace runnel::engine {

/// Memory that many queues share. It is all touched when it is made, so using it causes no page fault.
class QueuePages {
 public:
  using Word = std::uint64_t;
  static constexpr std::size_t kPageWords = 511;

  struct Page {
    Page* next = nullptr;
    std::array<Word, kPageWords> words{};
  };

  explicit QueuePages(std::size_t bytes);

  // The audio thread's side.

  std::size_t free_words() const { return free_.size() * kPageWords; }

  /// Null when there is none.
  Page* take();

  /// Any other thread.
  void give_back(Page* page);

 private:
  std::vector<Page> pages_;
  Queue<Page*> free_;
  std::mutex giving_;
};

/// A wait-free queue of words from the audio thread to one other. It holds only the pages that its words
/// fill, and keeps the last.
class PagedQueue {
 public:
  using Word = QueuePages::Word;

  explicit PagedQueue(std::shared_ptr<QueuePages> pages) : pages_(std::move(pages)) {}
  PagedQueue(const PagedQueue&) = delete;
  ~PagedQueue();

  std::size_t size() const { return published_ - read_; }

  // The producer's side.

  std::size_t room() const { return pages_->free_words() + (QueuePages::kPageWords - filled_); }

  /// There must be room.
  void push(Word word);

  /// Lets the consumer see all that has been pushed.
  void publish() { published_.store(pushed_, std::memory_order_release); }

  /// The consumer's side: moves all that is published to the end of `words`.
  void drain(std::vector<Word>& words);

 private:
  using Page = QueuePages::Page;

  std::shared_ptr<QueuePages> pages_;
  Page* first_ = nullptr;  // the producer sets it once; from then on it is the page being read
  Page* last_ = nullptr;
  std::size_t filled_ = QueuePages::kPageWords;  // of the last page
  std::size_t pushed_ = 0;
  std::atomic<std::size_t> published_{0};
  std::atomic<std::size_t> read_{0};
};

}  // namespace runnel::engine
