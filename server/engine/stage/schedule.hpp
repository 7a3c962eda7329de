#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <tuple>
#include <vector>

#include "server/engine/stage/command.hpp"
#include "server/engine/stage/transport.hpp"

namespace runnel::engine {

/// Commands that wait for their frame; those for one frame keep the order in which they came. The audio
/// thread owns it, except that the control thread books places ahead, so that `add` never lacks room.
class Schedule {
 public:
  explicit Schedule(std::size_t capacity) : free_(capacity) { heap_.reserve(capacity); }

  /// Control thread.
  bool can_book(std::size_t places) const { return places <= free_; }
  void book(std::size_t places) { free_ -= places; }

  /// Gives up a booked place without using it.
  void release() { ++free_; }

  void add(const Command& command) {
    heap_.push_back({*command.at, arrivals_++, command});
    std::push_heap(heap_.begin(), heap_.end(), later);
  }

  std::int64_t next_frame() const { return heap_.empty() ? kNever : heap_.front().frame; }

  Command take_next() {
    std::pop_heap(heap_.begin(), heap_.end(), later);
    const Command command = heap_.back().command;
    heap_.pop_back();
    release();
    return command;
  }

  /// Shows each command to `unwanted` once.
  template <typename Predicate>
  void remove_if(Predicate unwanted) {
    free_ += std::erase_if(heap_, [&](const Entry& entry) { return unwanted(entry.command); });
    std::make_heap(heap_.begin(), heap_.end(), later);
  }

 private:
  struct Entry {
    std::int64_t frame;
    std::uint64_t arrival;
    Command command;
  };

  static bool later(const Entry& a, const Entry& b) {
    return std::tie(a.frame, a.arrival) > std::tie(b.frame, b.arrival);
  }

  std::vector<Entry> heap_;
  std::uint64_t arrivals_ = 0;
  std::atomic<std::size_t> free_;
};

}  // namespace runnel::engine
