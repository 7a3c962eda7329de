// Score time that does not pass evenly, and score time in beats and bars.
#include "server/ops/behaviours/fields.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Transformations";

/// Maps the score time inside it to the score time outside, by a table that grows as far as it is asked.
class TempoCurve final : public Warp {
 public:
  TempoCurve(const Value& speed, Context context)
      : outer_(context.ambience ? context.ambience->warp : nullptr),
        start_(context.start / context.rate),
        unit_(context.stretch) {
    // The speed is itself timed in the score time that it bends.
    context = {.rate = kPointsAUnit, .seed = context.seed, .ambience = nullptr};
    speeds_ = Source(speed, context);
    times_.push_back(0);
    has_speed_ = read_speed(speed_);
  }

  double advance(double time, double duration) const override {
    const double outside = outer_time(inner_time(time) + duration / unit_) * unit_;
    return outer_ && descend() ? outer_->advance(start_, outside) : start_ + outside;
  }

  double between(double from, double to) const override {
    return (inner_time(to) - inner_time(from)) * unit_;
  }

 private:
  static constexpr double kPointsAUnit = 500;

  bool read_speed(double& speed) const {
    Value value;
    if (!speeds_.next(value)) return false;
    speed = to_number(value, "a tempo");
    if (!(speed > 0)) fail("expected a tempo above 0, but it reached ", speed);
    return !failed();
  }

  /// False once the curve has ended; its last speed then holds.
  bool extend() const {
    const double before = speed_;
    if (times_.size() % 16 == 0) spend();
    if (!has_speed_ || !read_speed(speed_)) return has_speed_ = false;
    times_.push_back(times_.back() + 2 / (before + speed_) / kPointsAUnit);
    return true;
  }

  /// Beyond its ends the table goes on in a straight line.
  double slope_at(std::size_t index) const {
    return index + 1 < times_.size() ? times_[index + 1] - times_[index] : 1 / speed_ / kPointsAUnit;
  }

  double outer_time(double inner) const {
    const double point = inner * kPointsAUnit;
    while (static_cast<double>(times_.size()) < point + 2 && extend()) {
    }
    const auto last = static_cast<double>(times_.size() - 1);
    const auto index = static_cast<std::size_t>(point > 0 ? std::min(point, last) : 0);  // it may be NaN
    return times_[index] + (point - static_cast<double>(index)) * slope_at(index);
  }

  double inner_time(double time) const {
    const double outer = (outer_ && descend() ? outer_->between(start_, time) : time - start_) / unit_;
    while (times_.back() <= outer && extend()) {
    }
    const auto index = static_cast<std::size_t>(std::upper_bound(times_.begin() + 1, times_.end(), outer) -
                                                times_.begin() - 1);
    return (static_cast<double>(index) + (outer - times_[index]) / slope_at(index)) / kPointsAUnit;
  }

  Ref<const Warp> outer_;
  double start_;
  double unit_;  // the stretch where it was written
  mutable Source speeds_;
  mutable double speed_ = 1;
  mutable bool has_speed_;
  mutable Vector<double> times_;
};

Ref<const Stream> at_speed(const Value& speed, Opening& opening, Context& context) {
  if (speed.is_numeric() && !(speed.number() > 0)) fail("expected a tempo above 0, but got ", opening[0]);
  if (speed.is_numeric()) {
    context.stretch /= speed.number();
  } else if (context.stretch > 0) {
    const Ref<TempoCurve> curve = make<TempoCurve>(speed, opening.context_for(0));
    context.own_ambience().warp = curve;
  }
  return to_stream(opening[1]);
}

constexpr Recipe kBent{
    .unwrap = [](Opening& opening, Context& context) { return at_speed(opening[0], opening, context); }};

const Operation kTempoCurve(
    kFamily, {.signature = "tempo-curve speed:signal b:stream -> stream",
              .ends = "with b",
              .help = "Plays b at a speed that varies, where 1 is as written: an accelerando or ritardando. "
                      "The curve is timed in b's own score time, and keeps its last value.",
              .example = "(loud -12 (tempo-curve (line 1 4 2) (seqrep 8 (fn (i) (note (+ c4 i) 0.25)))))",
              .run = stream_by<kBent, Holds::kSubjects>});

constexpr Recipe kInBeats{.unwrap = [](Opening& opening, Context& context) {
  return at_speed(builtin("div", opening[0], 60.0), opening, context);
}};

const Operation kBpm(
    kFamily,
    {.signature = "bpm beats-a-minute:signal b:stream -> stream",
     .ends = "with b",
     .help = "Makes every score time in b a number of beats. The tempo may be a curve, timed in beats.",
     .example = "(loud -12 (bpm 120 (seq (note c4 1) (note e4 1/2) (note g4 1/2))))",
     .run = stream_by<kInBeats, Holds::kSubjects>});

const Name kMeterField("meter");

double beats_in_a_bar(const Context& context) {
  const Value* meter = field_in(context, kMeterField);
  return meter != nullptr ? to_number(*meter, "the meter") : 4;
}

constexpr Recipe kMetered{.unwrap = [](Opening& opening, Context& context) {
  add_fields(context, Record::of({{kMeterField, opening.amount(0)}}));
  return to_stream(opening[1]);
}};

const Operation kMeter(kFamily,
                       {.signature = "meter beats:signal b:stream -> stream",
                        .ends = "with b",
                        .help = "Sets the beats in a bar for `bars` and `at-bar`; without it there are 4.",
                        .example = "(loud -12 (bpm 180 (meter 3 (note c4 (bars 1)))))",
                        .run = stream_by<kMetered, Holds::kSubjects>});

constexpr Recipe kInBars{.unwrap = [](Opening& opening, Context& context) {
  return to_stream(builtin("mul", opening[0], beats_in_a_bar(context)));
}};

const Operation kBars(kFamily, {.signature = "bars n:signal -> stream",
                                .ends = "with n, if that is a finite stream",
                                .help = "The beats in n bars of the meter in force, for use as a score time.",
                                .example = "(loud -12 (bpm 240 (note c4 (bars 1))))",
                                .run = stream_by<kInBars, Holds::kExact, Ends::kWithInputs>});

constexpr Recipe kOnBeat{.unwrap = [](Opening& opening, Context& context) {
  context.start = context.after((opening.number(0) - 1) * beats_in_a_bar(context) + opening.number(1) - 1);
  return to_stream(opening[2]);
}};

const Operation kAtBar(kFamily, {.signature = "at-bar bar:signal beat:signal b:stream@needed -> stream",
                                 .ends = "with b",
                                 .help = "Starts b on a bar and beat, both counted from 1.",
                                 .example = "(loud -12 (bpm 240 (sim (note c4) (at-bar 2 1 (note g4)))))",
                                 .run = stream_by<kOnBeat, Holds::kSubjects>,
                                 .traits = kShifted});

}  // namespace
}  // namespace runnel::ops
