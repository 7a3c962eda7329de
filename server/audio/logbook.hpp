#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <utility>

#include "server/engine/stage/queue.hpp"
#include "shared/hash.hpp"

namespace runnel::audio {

/// A stretch of output that was rendered in blocks of one size. It begins where the one before ends.
struct Mark {
  std::int64_t end = 0;
  int block = 0;
  std::uint64_t sum = 0;

  void add(std::span<float* const> output, int frames) {
    for (const float* samples : output) {
      for (int i = 0; i < frames; ++i) sum = hash_pair(sum, std::bit_cast<std::uint32_t>(samples[i]));
    }
    end += frames;
    block = frames;
  }
};

/// Tells a journal how the device cut time into blocks, and gives it the means to check a replay.
class Logbook {
 public:
  explicit Logbook(int rate) : stretch_(rate / kMarksInASecond) {}

  /// Audio thread, after each block.
  void note(std::span<float* const> output, int frames) {
    if (frames != open_.block) close_mark();
    open_.add(output, frames);
    if (open_.end - closed_ >= stretch_) close_mark();
  }

  /// Audio thread, or any once that has stopped. While the queue is full the mark just grows.
  void close_mark() {
    if (open_.end == closed_ || !marks_.push(open_)) return;
    closed_ = open_.end;
    open_.sum = 0;
  }

  /// Control thread.
  bool take(Mark& mark) { return marks_.pop(mark); }

 private:
  static constexpr int kMarksInASecond = 10;

  std::int64_t stretch_;
  std::int64_t closed_ = 0;
  Mark open_;
  engine::Queue<Mark> marks_{4096};
};

}  // namespace runnel::audio
