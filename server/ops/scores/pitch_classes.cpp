// Harmony as a succession of intervals between pitch classes, apart from register.
#include "server/ops/choices.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Selection and masks";
constexpr std::size_t kOctave = 12;

std::size_t class_of(double pitch) {
  constexpr auto kSteps = static_cast<std::int64_t>(kOctave);
  return static_cast<std::size_t>((frame_at(pitch) % kSteps + kSteps) % kSteps);
}

Value matrix_of_chord(const Call& call) {
  const Value chord = to_list(call[0]);
  const Arguments tones = chord.items();
  if (tones.size() < 2) fail("interval-matrix expected a chord of two tones or more");
  const auto tone = [&](std::size_t i) { return to_number(tones[i % tones.size()], "a tone of the chord"); };
  std::array<std::array<bool, kOctave>, kOctave> allowed{};
  for (std::size_t i = 0; i < tones.size() && spend(); ++i) {
    for (const double direction : {1, -1}) {
      const std::size_t first = class_of(direction * (tone(i + 1) - tone(i)));
      const std::size_t second = class_of(direction * (tone(i + 2) - tone(i + 1)));
      allowed[first][second] = allowed[second][first] = true;
    }
  }
  Ref<List> matrix = List::with_room(kOctave);
  for (const auto& followers : allowed) {
    Ref<List> row = List::with_room(kOctave);
    for (std::size_t interval = 0; interval < kOctave; ++interval) {
      if (followers[interval]) row->add(static_cast<double>(interval));
    }
    matrix->add(row);
  }
  return matrix;
}

const Operation kIntervalMatrix(
    kFamily,
    {.signature = "interval-matrix chord:stream -> list",
     .help = "Twelve lists: for each rising interval from 0 to 11, those that may follow it. They are the "
             "neighbours met going round the chord, forwards, backwards or inverted.",
     .example = "(interval-matrix [0 1 4 6])",
     .run = matrix_of_chord});

class IntervalWalk final : public NumberCursor<IntervalWalk> {
 public:
  explicit IntervalWalk(Opening& opening)
      : random_(opening.context.seed), pitch_class_(class_of(opening.number(0))), matrix_(opening[1]) {
    const Arguments rows = matrix_.items();
    const auto has_way_on = [&](std::size_t i) { return rows[i].items().empty() ? 0.0 : 1.0; };
    if (rows.size() != kOctave || !std::ranges::all_of(rows, &Value::has_items) ||
        std::ranges::all_of(rows, [](const Value& row) { return row.items().empty(); })) {
      fail("interval-walk expected 12 lists of intervals, not all empty, as `interval-matrix` gives");
      return;
    }
    interval_ = pick_weighted(random_, kOctave, has_way_on);
  }

  bool next_number(double& out) {
    if (std::exchange(started_, true)) {
      const Arguments followers = matrix_.items()[interval_].items();
      if (followers.empty()) return false;
      interval_ = class_of(to_number(followers[random_.below(followers.size())], "an interval"));
      pitch_class_ = (pitch_class_ + interval_) % kOctave;
    }
    out = static_cast<double>(pitch_class_);
    return true;
  }

 private:
  Random random_;
  std::size_t pitch_class_;
  Value matrix_;
  std::size_t interval_ = 0;
  bool started_ = false;
};

const Operation kIntervalWalk(
    kFamily, {.signature = "interval-walk start:signal matrix:list -> stream",
              .ends = "after an interval that nothing may follow",
              .help = "Pitch classes from `start` on, each interval a random one of those that the matrix "
                      "lets follow the one before.",
              .example = "(interval-walk 0 (interval-matrix [0 1 4 6]))",
              .run = stream_of<IntervalWalk, Holds::kExact>,
              .traits = kChance});

class InRegister final : public NumberCursor<InRegister> {
 public:
  explicit InRegister(Opening& opening)
      : random_(opening.context.seed),
        lows_(opening.reader(0)),
        highs_(opening.reader(1)),
        classes_(opening.reader(2)) {}

  bool next_number(double& out) {
    double lo = 0;
    double hi = 0;
    double pitch = 0;
    if (!lows_.next(lo) || !highs_.next(hi) || !classes_.next(pitch)) return false;
    if (hi < lo) std::swap(lo, hi);
    const double lowest = pitch + kOctave * std::ceil((lo - pitch) / kOctave);
    if (lowest <= hi) {
      out = lowest + kOctave * std::floor(random_.unit() * (std::floor((hi - lowest) / kOctave) + 1));
    } else {
      out = lowest - hi <= lo - (lowest - kOctave) ? lowest : lowest - kOctave;
    }
    return true;
  }

 private:
  Random random_;
  Reader lows_;
  Reader highs_;
  Reader classes_;
};

const Operation kInRegister(
    kFamily, {.signature = "in-register lo:signal hi:signal classes:signal -> stream",
              .ends = "as soon as any of its streams does",
              .help = "Each pitch class in a random octave from lo to hi, or in the nearest if none fits.",
              .example = "(in-register c3 c6 (select-series [0 4 7]))",
              .run = stream_of<InRegister, Holds::kExact, Ends::kWithInputs>,
              .traits = kChance});

}  // namespace
}  // namespace runnel::ops
