#include "server/ops/pointwise.hpp"
#include "server/ops/segments.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Envelopes";

/// Lines through corners that are all known when it starts.
struct Outline {
  Outline(double level, std::size_t count) : first(level) { corners.reserve(count); }

  /// `seconds` count from the start, and follow the stretch.
  void line_to(const Context& context, double seconds, double level) {
    corners.push_back({context.after(seconds) - static_cast<double>(context.origin), level});
  }

  double first;
  Vector<Corner> corners;
};

class Polyline final : public SegmentCursor<Polyline> {
 public:
  Polyline(const Context& context, Outline outline)
      : SegmentCursor(context), corners_(std::move(outline.corners)), level_(outline.first) {
    stop_ = corners_.back().frame;
  }

  bool next_segment(Segment& segment, double /*begin*/) {
    if (index_ == corners_.size()) return false;
    const Corner& corner = corners_[index_++];
    segment = {std::exchange(level_, corner.level), corner.level, corner.frame};
    return true;
  }

 private:
  Vector<Corner> corners_;
  std::size_t index_ = 0;
  double level_;
};

/// An outline has at least one corner.
template <Outline (*kOutline)(Opening&)>
constexpr Recipe kOutlined{
    .open = [](Opening& opening) -> Ref<Cursor> {
      return make<Polyline>(opening.context, kOutline(opening));
    },
    .lower =
        [](Lowering& lowering, Opening& opening) {
          Outline outline = kOutline(opening);
          if (const std::optional<Term> term = lowering.lines(outline.first, outline.corners)) return *term;
          return lowering.of(Source(make<Polyline>(opening.context, std::move(outline)), opening.stream.site),
                             opening.context.rate);
        }};

Outline straight(Opening& opening) {
  Outline line(opening.number(0), 1);
  line.line_to(opening.context, opening.amount(2), opening.number(1));
  return line;
}

const Operation kLine(kFamily,
                      {.signature = "line from:signal to:signal seconds:signal -> stream",
                       .ends = "after its seconds, one step short of `to`",
                       .help = "A straight line. A stream given for a parameter is read once, on each play.",
                       .example = "(* (sine 440) (line 0.3 0 1))",
                       .run = stream_by<kOutlined<straight>, Holds::kSmooth>});

const Operation kExpLine(
    kFamily, {.signature = "exp-line from:signal to:signal seconds:signal -> stream",
              .ends = "after its seconds, one step short of `to`",
              .help = "A line of equal ratios, as suits a pitch or a decay. Both ends must be above 0.",
              .example = "(* (sine (exp-line 880 110 1)) (exp-line 0.3 0.001 1))",
              .run = [](const Call& call) {
                for (const Value& end : call.first(2)) {
                  if (end.is_numeric() && end.number() <= 0)
                    fail("exp-line expected ends above 0, but got ", end);
                }
                return exp_of(kLine(log_of(call[0]), log_of(call[1]), call[2]));
              }});

Outline four_stages(Opening& opening) {
  const double level = opening.number(3);
  Outline envelope(0, 4);
  double time = 0;
  for (const auto& [stage, target] : {std::pair(0, 1.0), {1, level}, {2, level}, {4, 0.0}}) {
    envelope.line_to(opening.context, time += opening.amount(stage), target);
  }
  return envelope;
}

const Operation kAdsr(
    kFamily,
    {.signature = "adsr attack:signal decay:signal sustain-time:signal level:signal release:signal -> stream",
     .ends = "after its four times together",
     .help = "Rises to 1, falls to the level, holds it, and falls to 0.",
     .example = "(* 0.3 (saw 110) (adsr 0.01 0.1 0.3 0.5 0.3))",
     .run = stream_by<kOutlined<four_stages>, Holds::kSmooth>});

Outline through_points(Opening& opening) {
  Outline envelope(0, opening.size() / 2 + 1);
  double before = 0;
  for (std::size_t i = 0; i < opening.size() && (i == 0 || spend(0)); i += 2) {
    const double time = opening.amount(i);
    if (time < before) fail("pwl expected its times in order, but ", time, " follows ", before);
    envelope.line_to(opening.context, time * opening.context.sustain,
                     i + 1 < opening.size() ? opening.number(i + 1) : 0);
    before = time;
  }
  return envelope;
}

const Operation kPwl(kFamily, {.signature = "pwl time:signal levels-and-times:signal... -> stream",
                               .ends = "at its last time",
                               .help = "Lines from 0 through each time and level, back to 0 at the last "
                                       "time. It follows stretch and sustain.",
                               .example = "(* (sine 440) (pwl 0.01 0.3 0.2 0.1 1))",
                               .run = stream_by<kOutlined<through_points>, Holds::kSmooth>});

/// The base of lines whose lengths are read as they go.
template <class Self>
class TimedSegments : public SegmentCursor<Self> {
 protected:
  explicit TimedSegments(const Context& context) : SegmentCursor<Self>(context), context_(context) {}

  /// The end of a line that lasts the next of `durations`.
  bool end_after(Reader& durations, double begin, double& end) {
    double seconds = 0;
    if (!durations.next(seconds)) return false;
    if (!(seconds >= 0)) fail("expected a duration of 0 or more, but got ", seconds);
    const auto origin = static_cast<double>(context_.origin);
    end = context_.after(seconds, origin + begin) - origin;
    return !failed();
  }

 private:
  Context context_;
};

class Glide final : public TimedSegments<Glide> {
 public:
  explicit Glide(Opening& opening)
      : TimedSegments(opening.context),
        holds_(opening.reader(0)),
        transitions_(opening.reader(1)),
        levels_(opening.reader(2)) {}

  bool next_segment(Segment& segment, double begin) {
    sliding_ = !sliding_;
    segment.from = level_;
    if (sliding_ && !levels_.next(level_)) return false;
    segment.to = level_;
    return end_after(sliding_ ? transitions_ : holds_, begin, segment.end);
  }

 private:
  Reader holds_;
  Reader transitions_;
  Reader levels_;
  double level_ = 0;
  bool sliding_ = false;
};

const Operation kGlide(
    kFamily,
    {.signature = "glide hold:signal transition:signal s:signal -> stream",
     .ends = "as soon as any of its streams does",
     .help = "For each element, slides to it from the one before (from 0 at first), and then holds it.",
     .example = "(* 0.2 (sine (glide 0.2 0.05 [220 330 440])))",
     .run = stream_of<Glide, Holds::kSmooth, Ends::kWithInputs>});

class Ramps final : public TimedSegments<Ramps> {
 public:
  explicit Ramps(Opening& opening)
      : TimedSegments(opening.context), durations_(opening.reader(0)), levels_(opening.reader(1)) {}

  bool next_segment(Segment& segment, double begin) {
    if (!std::exchange(started_, true) && !levels_.next(level_)) return false;
    segment.from = level_;
    if (!levels_.next(level_)) return false;
    segment.to = level_;
    return end_after(durations_, begin, segment.end);
  }

 private:
  Reader durations_;
  Reader levels_;
  double level_ = 0;
  bool started_ = false;
};

const Operation kRamps(
    kFamily, {.signature = "ramps seconds:signal levels:signal -> stream",
              .ends = "as soon as any of its streams does",
              .help = "Straight lines from each level to the next, each taking the next of the seconds.",
              .example = "(* 0.2 (sine (ramps 0.5 (rand 200 800))))",
              .run = stream_of<Ramps, Holds::kSmooth, Ends::kWithInputs>});

class Breakpoints final : public SegmentCursor<Breakpoints> {
 public:
  explicit Breakpoints(Opening& opening)
      : SegmentCursor(opening.context), points_(opening.source(0)), context_(opening.context) {}

  bool next_segment(Segment& segment, double /*begin*/) {
    Value point;
    if (!points_.next(point)) return false;
    if (!point.has_items() || point.items().size() != 2) {
      fail("breakpoints expected each point as [time level], but got ", point);
      return false;
    }
    const double time = to_number(point.items()[0], "a point's time");
    const double level = to_number(point.items()[1], "a point's level");
    if (time < time_) fail("breakpoints expected its times in order, but ", time, " follows ", time_);
    segment = {points_.position() == 1 ? level : level_, level,
               context_.after(time) - static_cast<double>(context_.origin)};
    time_ = time;
    level_ = level;
    return !failed();
  }

 private:
  Source points_;
  Context context_;
  double time_ = 0;
  double level_ = 0;
};

const Operation kBreakpoints(
    kFamily,
    {.signature = "breakpoints points:stream -> stream",
     .ends = "at the last point",
     .help = "Straight lines through a stream of [time level] points; before the first it holds that level.",
     .example = "(* (sine 330) (breakpoints [[0 0] [0.1 0.3] [1 0]]))",
     .run = stream_of<Breakpoints, Holds::kSmooth, Ends::kWithInputs>});

}  // namespace
}  // namespace runnel::ops
