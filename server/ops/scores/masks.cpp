// Shapes and tendency masks over relative time, where 0 is the beginning and 1 the end.
#include "server/ops/choices.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Selection and masks";

/// Straight lines over the positions 0 to 1.
class Shape {
 public:
  explicit Shape(const Value& description) {
    const Arguments parts = description.has_items() ? description.items() : Arguments(&description, 1);
    if (parts.empty()) fail("expected a shape with at least one level");
    spend(std::ssize(parts) / 4);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (!parts[0].is_numeric()) {
        add_stretch(parts[i]);
      } else if (i > 0 || parts.size() == 1) {
        add(1, parts[i > 0 ? i - 1 : 0], parts[i]);
      }
    }
  }

  double at(double position) const {
    const double place = (position > 0 ? std::min(position, 1.0) : 0) * lines_.back().end;
    const Line& line = *std::ranges::upper_bound(lines_.begin(), lines_.end() - 1, place, {}, &Line::end);
    return std::lerp(line.from, line.to, (place - line.begin) / (line.end - line.begin));
  }

 private:
  struct Line {
    double begin;
    double end;
    double from;
    double to;
  };

  void add_stretch(const Value& part) {
    if (!part.has_items() || part.items().size() != 3)
      return fail("expected a shape as a list of levels or of [share from to], but it holds ", part);
    add(to_number(part.items()[0], "a share of a shape"), part.items()[1], part.items()[2]);
  }

  void add(double share, const Value& from, const Value& to) {
    const double begin = lines_.empty() ? 0 : lines_.back().end;
    if (!(begin + share > begin)) fail("expected each share of a shape to be above 0, but got ", share);
    lines_.push_back(
        {begin, begin + share, to_number(from, "a level of a shape"), to_number(to, "a level of a shape")});
  }

  Vector<Line> lines_;
};

class Progress final : public NumberCursor<Progress> {
 public:
  explicit Progress(Opening& opening) : count_(opening.count(0)) {}

  bool next_number(double& out) {
    out = static_cast<double>(done_) / static_cast<double>(std::max<std::int64_t>(count_ - 1, 1));
    return done_++ < count_;
  }

 private:
  std::int64_t count_;
  std::int64_t done_ = 0;
};

const Operation kProgress(kFamily,
                          {.signature = "progress n:signal -> stream",
                           .ends = "after n elements",
                           .help = "n even positions from 0 to 1, both included, for shapes and masks.",
                           .example = "(progress 5)",
                           .run = stream_of<Progress, Holds::kExact>});

class Shaped final : public NumberCursor<Shaped> {
 public:
  explicit Shaped(Opening& opening) : shape_(opening[0]), positions_(opening.reader(1)) {}

  bool next_number(double& out) {
    if (!positions_.next(out)) return false;
    out = shape_.at(out);
    return true;
  }

 private:
  Shape shape_;
  Reader positions_;
};

const Operation kLineShape(
    kFamily,
    {.signature = "line-shape shape:any position:signal -> any",
     .ends = "with the positions",
     .help = "A shape's level at a position from 0 to 1, or at each of a stream of them. A shape is a "
             "number, a list of evenly spaced levels, or a list of [share from to] lines.",
     .example = "(line-shape [[1 0 10] [3 10 4]] (progress 9))",
     .run = [](const Call& call) -> Value {
       if (!call[1].is_numeric()) return stream_of<Shaped, Holds::kExact, Ends::kWithInputs>(call);
       const Shape shape(call[0]);
       return failed() ? 0 : shape.at(call[1].number());
     }});

/// The two shapes and the positions that are an operation's first three arguments.
class Mask {
 public:
  explicit Mask(Opening& opening) : lower_(opening[0]), upper_(opening[1]), positions_(opening.reader(2)) {}

  bool next(double& lo, double& hi) {
    double position = 0;
    if (!positions_.next(position)) return false;
    lo = lower_.at(position);
    hi = upper_.at(position);
    if (hi < lo) std::swap(lo, hi);
    return true;
  }

 private:
  Shape lower_;
  Shape upper_;
  Reader positions_;
};

class Tendency final : public NumberCursor<Tendency> {
 public:
  explicit Tendency(Opening& opening) : mask_(opening), random_(opening.context.seed) {}

  bool next_number(double& out) {
    double lo = 0;
    double hi = 0;
    if (!mask_.next(lo, hi)) return false;
    out = std::lerp(lo, hi, random_.unit());
    return true;
  }

 private:
  Mask mask_;
  Random random_;
};

const Operation kTendency(
    kFamily, {.signature = "tendency lower:any upper:any positions:signal -> stream",
              .ends = "with the positions",
              .help = "A tendency mask: for each position from 0 to 1, a random number between two shapes.",
              .example = "(tendency [60 48] [60 84] (progress 40))",
              .run = stream_of<Tendency, Holds::kExact, Ends::kWithInputs>,
              .traits = kChance});

class MaskedChoice final : public Cloning<MaskedChoice, ElementCursor> {
 public:
  explicit MaskedChoice(Opening& opening)
      : mask_(opening), random_(opening.context.seed), supply_(supply_of(opening, 3)) {}

  bool next(Value& out) override {
    double lo = 0;
    double hi = 0;
    if (!mask_.next(lo, hi)) return false;
    const std::int64_t first = frame_at(lo);
    const std::int64_t last = frame_at(hi);
    const std::int64_t size = std::ssize(supply_.items());
    if (first < 0 || last >= size || last < first) {
      fail("select-tendency has items 0 to ", size - 1, ", but its mask reaches from ", lo, " to ", hi);
      return false;
    }
    out = supply_.items()[first + random_.below(last - first + 1)];
    return true;
  }

 private:
  Mask mask_;
  Random random_;
  Value supply_;
};

const Operation kSelectTendency(
    kFamily,
    {.signature = "select-tendency lower:any upper:any positions:signal supply:stream -> stream",
     .ends = "with the positions",
     .help = "For each position from 0 to 1, a random item whose index lies between two shapes, rounded.",
     .example = "(select-tendency [0 2] [1 3] (progress 12) [0.1 0.2 0.4 0.8])",
     .run = [](const Call& call) -> Value {
       static constexpr Recipe kRecipe{.open = open_as<MaskedChoice>};
       return apply_recipe(call, kRecipe, Holds::kSubjects,
                           is_endless(call[2]) ? Ends::kNotAtAll : Ends::kPerhaps);
     },
     .traits = kChance});

}  // namespace
}  // namespace runnel::ops
