#pragma once

#include <array>
#include <atomic>

namespace runnel::engine {

/// Passes the newest whole value from one thread to one other; neither ever waits (a triple buffer).
template <typename T>
class Latest {
 public:
  void write(const T& value) {
    copies_[writing_] = value;
    writing_ = spare_.exchange(writing_ | kFresh) & ~kFresh;
  }

  T read() {
    if ((spare_.load() & kFresh) != 0) reading_ = spare_.exchange(reading_) & ~kFresh;
    return copies_[reading_];
  }

 private:
  static constexpr unsigned kFresh = 4;

  std::array<T, 3> copies_{};
  unsigned writing_ = 0;
  unsigned reading_ = 1;
  std::atomic<unsigned> spare_{2};
};

}  // namespace runnel::engine
