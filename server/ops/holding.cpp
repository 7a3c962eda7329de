// Streams that repeat each element of another.
#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Reshaping streams";

/// `bool Self::advance(Value&, double& end)` gives the next value and moves `end` on to the exact frame at
/// which it gives way.
template <class Self>
class Holding : public Cloning<Self, ElementCursor> {
 public:
  int pull(Block& out, int count) override {
    const Later later(0);
    int filled = 0;
    while (filled < count && reach_value()) {
      const auto length =
          static_cast<int>(std::min<std::int64_t>(count - filled, frame_at(end_) - position_));
      if (value_.is(Kind::kNumber) && filled > 0 && out.format() == Block::Format::kDoubles) {
        std::fill_n(out.doubles() + filled, length, value_.number());
      } else {
        Block part(length);
        part.write_constant(value_.number());
        if (!value_.is(Kind::kNumber)) std::fill_n(part.write_values(), length, value_);
        out.append(filled, part, length);
      }
      filled += length;
      position_ += length;
      runtime().offset += length;
    }
    return filled;
  }

  bool next(Value& out) override {
    if (!reach_value()) return false;
    out = value_;
    ++position_;
    return true;
  }

  std::int64_t skip(std::int64_t count) override {
    const std::int64_t first = position_;
    while (position_ - first < count && reach_value() && spend())
      position_ = std::min(frame_at(end_), first + count);
    return position_ - first;
  }

  double stop() const override { return finished_ ? end_ - static_cast<double>(position_) : kNever; }

 protected:
  explicit Holding(const Context& context) : end_(context.start - static_cast<double>(context.origin)) {}

 private:
  bool reach_value() {
    while (!finished_ && position_ >= frame_at(end_)) {
      finished_ =
          !static_cast<Self*>(this)->advance(value_, end_) || (position_ >= frame_at(end_) && !spend());
    }
    return !finished_;
  }

  Value value_;
  double end_;
  std::int64_t position_ = 0;
  bool finished_ = false;
};

class Hold final : public Holding<Hold> {
 public:
  explicit Hold(Opening& opening)
      : Holding(opening.context),
        context_(opening.context),
        seconds_(opening.reader(0)),
        input_(opening.reader(1)) {}

  bool advance(Value& value, double& end) {
    double seconds = 0;
    if (!seconds_.next(seconds) || !input_.next(value)) return false;
    if (!(seconds >= 0)) fail("hold expected 0 or more for `seconds`, but got ", seconds);
    const auto origin = static_cast<double>(context_.origin);
    end = context_.after(seconds, origin + end) - origin;
    return !failed();
  }

 private:
  Context context_;
  Reader seconds_;
  Reader input_;
};

const Operation kHold(kFamily, {.signature = "hold seconds:signal s:stream -> stream",
                                .ends = "as soon as any of its streams does",
                                .help = "Holds each element for a time, which follows `stretch`.",
                                .example = "(* 0.2 (sine (hold 0.25 (midi->hz [60 64 67]))))",
                                .run = stream_of<Hold, Holds::kSubjects, Ends::kWithInputs>});

class RepeatEach final : public Holding<RepeatEach> {
 public:
  explicit RepeatEach(Opening& opening)
      : Holding(opening.context), counts_(opening.reader(0)), input_(opening.reader(1)) {}

  bool advance(Value& value, double& end) {
    double count = 0;
    if (!counts_.next(count) || !input_.next(value)) return false;
    end += static_cast<double>(to_count(count, "`n` of repeat-each"));
    return !failed();
  }

 private:
  Reader counts_;
  Reader input_;
};

const Operation kRepeatEach(kFamily, {.signature = "repeat-each n:signal s:stream -> stream",
                                      .ends = "as soon as any of its streams does",
                                      .help = "Each element n times.",
                                      .example = "(repeat-each 3 (count))",
                                      .run = stream_of<RepeatEach, Holds::kSubjects, Ends::kWithInputs>});

class Extend final : public Cloning<Extend, Cursor> {
 public:
  explicit Extend(Opening& opening) : input_(opening.source(0)) {}

  int pull(Block& out, int count) override {
    const int got = input_.pull(out, count);
    if (got > 0) last_ = out.at(got - 1);
    if (got == count) return count;
    Block rest(count - got);
    Source(constant_stream(last_), Context()).pull(rest, count - got);
    out.append(got, rest, count - got);
    return count;
  }

 private:
  Source input_;
  Value last_;
};

const Operation kExtend(kFamily,
                        {.signature = "extend s:stream -> stream",
                         .ends = "never",
                         .help = "The stream, and then its last element for ever (0 if it has none).",
                         .example = "(* 0.2 (sine (extend (line 220 440 0.5))))",
                         .run = stream_of<Extend, Holds::kSubjects, Ends::kNotAtAll>,
                         .flags = kSameChance});

}  // namespace
}  // namespace runnel::ops
