#pragma once

#include "server/dsp/arrays.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {

/// A straight line that ends at an exact frame, counted from the stream's origin.
struct Segment {
  double from = 0;
  double to = 0;
  double end = 0;
};

/// A cursor made of straight lines, which `bool Self::next_segment(Segment&, double begin)` hands over as
/// each is reached. Corners fall on the nearest frame, so each line starts exactly on its first value.
template <class Self>
class SegmentCursor : public Cloning<Self, Cursor> {
 public:
  int pull(Block& out, int count) override {
    if (!reach_segment()) return 0;
    if (slope_ == 0 && end_ - position_ >= count) {
      out.write_constant(segment_.from);
      position_ += count;
      return count;
    }
    return out.accepts_singles() ? draw(out.write_singles(), count) : draw(out.write_doubles(), count);
  }

  std::int64_t skip(std::int64_t count) override {
    const std::int64_t first = position_;
    while (position_ - first < count && reach_segment() && spend())
      position_ += std::min(end_ - position_, count - (position_ - first));
    return position_ - first;
  }

  double stop() const override {
    return finished_ ? segment_.end - static_cast<double>(position_) : stop_ - static_cast<double>(position_);
  }

  void describe(Probe& probe) const override {
    if (stop_ != kNever) probe.note("seconds left", std::max(0.0, stop()) / runtime().settings.rate);
  }

 protected:
  explicit SegmentCursor(const Context& context) {
    segment_.end = context.start - static_cast<double>(context.origin);
  }

  double stop_ = kNever;  // set by one that knows its length from the start

 private:
  template <class T>
  int draw(T* out, int count) {
    const Later later(0);
    int filled = 0;
    while (filled < count && reach_segment()) {
      const auto length = static_cast<int>(std::min<std::int64_t>(count - filled, end_ - position_));
      dsp::ramp(out + filled, segment_.from, slope_, static_cast<double>(position_ - begin_), length);
      filled += length;
      position_ += length;
      runtime().offset += length;
    }
    return filled;
  }

  bool reach_segment() {
    while (position_ >= end_) {
      Segment next;
      if (finished_ || !static_cast<Self*>(this)->next_segment(next, segment_.end))
        return !(finished_ = true);
      segment_ = {next.from, next.to, std::max(next.end, segment_.end)};
      begin_ = end_;
      end_ = frame_at(segment_.end);
      if (end_ <= begin_ && !spend()) return false;
      slope_ = end_ > begin_ ? (segment_.to - segment_.from) / static_cast<double>(end_ - begin_) : 0;
    }
    return true;
  }

  Segment segment_;
  double slope_ = 0;
  std::int64_t position_ = 0;
  std::int64_t begin_ = 0;
  std::int64_t end_ = 0;
  bool finished_ = false;
};

}  // namespace runnel::ops
