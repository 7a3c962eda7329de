#pragma once

#include <atomic>
#include <cstddef>
#include <span>
#include <vector>

namespace runnel::engine {

/// A bounded wait-free queue from one thread to one other. Unlike the usual libraries it publishes
/// several items in one step, which is what makes a batch arrive whole.
template <typename T>
class Queue {
 public:
  explicit Queue(std::size_t capacity) : items_(capacity) {}

  std::size_t capacity() const { return items_.size(); }

  // The producer's side.

  std::size_t room() const { return capacity() - size(); }

  /// Adds all of the items or, when they do not fit, none.
  [[nodiscard]] bool push_all(std::span<const T> items) {
    if (items.size() > room()) return false;
    std::size_t written = written_.load(std::memory_order_relaxed);
    for (const T& item : items) items_[written++ % capacity()] = item;
    written_.store(written, std::memory_order_release);
    return true;
  }

  [[nodiscard]] bool push(const T& item) { return push_all({&item, 1}); }

  // The consumer's side.

  std::size_t size() const {
    return written_.load(std::memory_order_acquire) - read_.load(std::memory_order_acquire);
  }

  bool pop(T& item) {
    if (size() == 0) return false;
    const std::size_t read = read_.load(std::memory_order_relaxed);
    item = items_[read % capacity()];
    read_.store(read + 1, std::memory_order_release);
    return true;
  }

 private:
  std::vector<T> items_;
  std::atomic<std::size_t> written_{0};
  std::atomic<std::size_t> read_{0};
};

}  // namespace runnel::engine
