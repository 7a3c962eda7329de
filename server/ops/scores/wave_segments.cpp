// Sound made of breakpoints: the general parts of stochastic synthesis.
#include <numbers>

#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Stochastic synthesis";

const Name kGaps("gaps");
const Name kLevels("levels");
const Name kSeconds("seconds");

/// Reads both in step until either ends, and leaves lists in their place.
void gather_points(Value& gaps, Value& levels) {
  if (is_endless(gaps) && is_endless(levels))
    return fail("wave-segment expected `gaps` or `levels` to end: cut one with `take`");
  Reader gap_reader(gaps, Context::for_evaluation());
  Reader level_reader(levels, Context::for_evaluation());
  Vector<Value> all_gaps;
  Vector<Value> all_levels;
  for (double gap = 0, level = 0; gap_reader.next(gap) && level_reader.next(level) && spend();) {
    all_gaps.push_back(gap);
    all_levels.push_back(level);
  }
  gaps = List::of(all_gaps);
  levels = List::of(all_levels);
}

Value make_segment(const Call& call) {
  Value gaps = call[0];
  Value levels = call[1];
  if (!gaps.has_items() || !levels.has_items()) gather_points(gaps, levels);
  Ref<Record> segment = Record::with_room(3);
  const auto add = [&](const String& key, Value value) { segment->add({&key, std::move(value)}); };
  add(kGaps, std::move(gaps));
  add(kLevels, std::move(levels));
  if (!absent(call[2])) add(kSeconds, call[2]);
  return segment;
}

const Operation kWaveSegment(
    kFamily,
    {.signature = "wave-segment gaps:signal levels:signal seconds:number? -> record",
     .help = "Breakpoints for `interpolate`: each level is reached its gap after the one before. Gaps are "
             "seconds, unless `seconds` is given: then they are scaled to add up to it.",
     .example = "(* 0.2 (interpolate (cycle [(wave-segment [1 2 1] [1 -1 0] 1/220)])))",
     .run = make_segment,
     .traits = kChance});

enum class Curve : std::uint8_t { kLine, kCosine, kStep };

Curve curve_named(const Value& name) {
  if (name.text() == "cosine") return Curve::kCosine;
  if (name.text() == "step") return Curve::kStep;
  if (name.text() != "line")
    fail(R"(interpolate expected "line", "cosine" or "step" for `curve`, but got )", name);
  return Curve::kLine;
}

/// Writes whole chunks, which the spare room at the end of a block allows. Lines between breakpoints are
/// mostly shorter than one chunk, so this has no branch to mispredict.
void draw_line(float* out, int count, double first, double slope) {
  constexpr int kChunk = 16;
  const auto step = static_cast<float>(slope);
  int done = 0;
  do {
    const auto base = static_cast<float>(first + slope * done);
#pragma GCC unroll 16
    for (int i = 0; i < kChunk; ++i) out[done + i] = base + step * static_cast<float>(i);
    done += kChunk;
  } while (done < count);
}

class Interpolation final : public Cloning<Interpolation, Cursor> {
 public:
  explicit Interpolation(Opening& opening)
      : segments_(opening.source(0)), rate_(opening.context.rate), curve_(curve_named(opening[1])) {}

  int pull(Block& out, int count) override {
    float* samples = out.write_singles();
    const Later later(0);
    const int offset = runtime().offset;
    int filled = 0;
    while (true) {
      filled = curve_ == Curve::kLine   ? draw<Curve::kLine>(samples, filled, count)
               : curve_ == Curve::kStep ? draw<Curve::kStep>(samples, filled, count)
                                        : draw<Curve::kCosine>(samples, filled, count);
      runtime().offset = offset + filled;
      if (filled == count || !next_segment(position_ + filled)) break;
    }
    position_ += filled;
    return filled;
  }

 private:
  struct Point {
    double time = 0;  // in frames, and mostly between two
    double level = 0;
    std::int64_t frame = 0;  // the first that is not before it
  };

  /// Fills from `filled` on until the block or the segment is over, and says how far that is.
  template <Curve kCurve>
  int draw(float* samples, int filled, int count) {
    for (; reached_ + 1 < points_.size(); ++reached_) {
      const Point& from = points_[reached_];
      const Point& to = points_[reached_ + 1];
      const auto end = static_cast<int>(std::min<std::int64_t>(to.frame - position_, count));
      if (end > filled) {
        const double into = static_cast<double>(position_ + filled) - from.time;
        draw_between<kCurve>(from, to, into, samples + filled, end - filled);
        filled = end;
      }
      if (filled == count) break;
    }
    return filled;
  }

  template <Curve kCurve>
  static void draw_between(const Point& from, const Point& to, double into, float* out, int count) {
    const double rise = to.level - from.level;
    const double run = to.time - from.time;
    if constexpr (kCurve == Curve::kLine) {
      const double slope = rise / run;
      draw_line(out, count, from.level + slope * into, count > 1 ? slope : 0);
    } else if constexpr (kCurve == Curve::kStep) {
      std::fill_n(out, count, static_cast<float>(to.level));
    } else {
      for (int i = 0; i < count; ++i)
        out[i] =
            static_cast<float>(from.level + rise * (1 - std::cos(std::numbers::pi * (into + i) / run)) / 2);
    }
  }

  bool next_segment(std::int64_t now) {
    Value segment;
    if (!segments_.next(segment)) return false;
    const auto field = [&](const Name& name) {
      return segment.is(Kind::kRecord) ? segment.as<Record>().find(name) : nullptr;
    };
    const Value* gaps = field(kGaps);
    const Value* levels = field(kLevels);
    if (gaps == nullptr || levels == nullptr || !gaps->has_items() || !levels->has_items()) {
      fail("interpolate expected each segment as `wave-segment` makes it, but got ", segment);
      return false;
    }
    const std::size_t size = std::min(gaps->items().size(), levels->items().size());
    place_points(gaps->items().first(size), levels->items(), field(kSeconds));
    return spend(points_.back().frame > now ? 0 : 1 + static_cast<std::int64_t>(size / 4));
  }

  void place_points(Arguments gaps, Arguments levels, const Value* seconds) {
    const Point last = points_.back();
    points_.resize(gaps.size() + 1);
    points_[0] = last;
    reached_ = 0;
    double total = 0;
    for (std::size_t i = 0; i < gaps.size(); ++i) {
      points_[i + 1].time = total += length_of(gaps[i], "a segment's gap");
      points_[i + 1].level = to_number(levels[i], "a segment's level");
    }
    const double length = seconds != nullptr ? length_of(*seconds, "a segment's `seconds`") : total;
    if (total == 0 && length > 0) fail("a segment of ", length, " seconds needs a gap above 0");
    const double scale = total > 0 ? length * rate_ / total : 0;
    for (Point& point : std::span(points_.data() + 1, gaps.size())) {
      point.time = last.time + point.time * scale;
      point.frame = first_frame_from(point.time);
    }
  }

  static double length_of(const Value& value, std::string_view what) {
    constexpr double kLongest = 1e12;
    const double length = to_number(value, what);
    if (length >= 0 && length < kLongest) return length;
    fail("expected ", what, " to be 0 or more and finite, but got ", length);
    return 0;
  }

  /// The slack keeps a sum that should be whole from taking one more frame.
  static std::int64_t first_frame_from(double time) {
    return static_cast<std::int64_t>(time < 0x1p60 ? time + (1 - 1e-6) : 0x1p60);
  }

  Source segments_;
  double rate_;
  Curve curve_;
  Vector<Point> points_{1};  // the last of the previous segment, and then this one's
  std::size_t reached_ = 0;
  std::int64_t position_ = 0;
};

const Operation kInterpolate(
    kFamily,
    {.signature = "interpolate segments:stream {curve:string=\"line\"} -> stream",
     .ends = "at the last breakpoint",
     .help = "Sound that runs from 0 through the breakpoints of one segment after another, by a \"line\", a "
             "\"cosine\" or a \"step\". Breakpoints may lie between samples. Their times ignore `stretch`.",
     .example = "(* 0.2 (interpolate (map wave-segment (const [1 1 1]) (group 3 (rand -1 1)) "
                "(walk 0.004 0.0001 0.002 0.006))))",
     .run = stream_of<Interpolation, Holds::kSound, Ends::kWithInputs>});

}  // namespace
}  // namespace runnel::ops
