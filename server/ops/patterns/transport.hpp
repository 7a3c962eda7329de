#pragma once

#include "server/ops/patterns/pattern.hpp"

namespace runnel::ops::patterns {

/// The transport as it stands in this block, in a stream's frames.
class Transport {
 public:
  explicit Transport(const Context& context)
      : tempo_(runtime().moment.tempo),
        anchor_(static_cast<double>(tempo_.anchor_frame - runtime().first_frame) * context.rate /
                runtime().settings.rate),
        frames_a_cycle_(context.rate / tempo_.cycles_per_second) {}

  /// The exact frame of a time. Whole cycles are taken off first, which keeps late times precise.
  double frame_of(Time time) const {
    const double cycles = static_cast<double>(time.cycle()) - tempo_.anchor_cycle + time.phase().number();
    return anchor_ + cycles * frames_a_cycle_;
  }

  /// The last multiple of 1 / `grid` cycles that is not after a frame.
  Time time_at(double frame, std::int64_t grid) const {
    const double anchor = std::floor(tempo_.anchor_cycle);
    const double since = tempo_.anchor_cycle - anchor + (frame - anchor_) / frames_a_cycle_;
    return time_from(anchor) + time_from(std::floor(since * static_cast<double>(grid))) / grid;
  }

  double cycles_per_second() const { return tempo_.cycles_per_second; }
  std::uint32_t seeks() const { return tempo_.seeks; }

 private:
  Tempo tempo_;
  double anchor_;
  double frames_a_cycle_;
};

/// What an instrument is given for an event: its controls, with `dur` in seconds, `cycle` and `cps`.
Ref<Record> note_of(const Event& event, double cycles_per_second);

/// The onsets of a pattern in order of time, each once. It queries a little ahead, in spans that do not
/// depend on the tempo or the size of a block.
class Onsets {
 public:
  static constexpr std::int64_t kGrid = 8;  // spans in a cycle

  explicit Onsets(Pat pattern) : pattern_(std::move(pattern)) {}

  /// Goes on from another time, a multiple of 1 / kGrid.
  void move_to(Time time);

  /// The next onset of those found so far, or null.
  const Event* peek() const { return next_ < found_.size() ? &found_[next_] : nullptr; }
  void pop() { ++next_; }

  /// Where the search has got to.
  Time horizon() const { return horizon_; }

  /// Searches the next span, once `peek` has nothing left.
  void search();

 private:
  Pat pattern_;
  Time horizon_ = 0;
  Events found_;
  std::size_t next_ = 0;
};

}  // namespace runnel::ops::patterns
