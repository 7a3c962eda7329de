// Streams played at another speed than the one they are made at.
#include "server/dsp/sinc.hpp"
#include "server/ops/effects/effect.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Changing speed";

/// Straight lines between elements, in 64 bits so that any numbers can be read this way.
struct Linear {
  using Sample = double;
  static constexpr int kBehind = 0;

  explicit Linear(double /*speed*/) {}
  static int ahead(double fraction) { return fraction > 0 ? 1 : 0; }
  static double at(const double* here, double fraction) {
    return fraction > 0 ? here[0] + (here[1] - here[0]) * fraction : here[0];
  }
};

struct BandLimited {
  using Sample = float;
  static constexpr int kBehind = dsp::Sinc::kLongestReach;

  explicit BandLimited(double speed) : sinc(dsp::Sinc::for_speed(speed)) {}
  int ahead(double /*fraction*/) const { return sinc.reach(); }
  float at(const float* here, double fraction) const { return sinc.at(here + 1 - sinc.reach(), fraction); }

  const dsp::Sinc& sinc;
};

/// The part of a stream that lies round a moving position, channel by channel.
template <class Sample, int kBehind>
class Tape {
 public:
  explicit Tape(Source source) : source_(std::move(source)), tracks_(1) { tracks_[0].resize(kBehind); }

  const Source& source() const { return source_; }
  int channels() const { return static_cast<int>(tracks_.size()); }
  const Sample* at(int channel, std::int64_t index) const { return &tracks_[channel][index - first_]; }

  /// Whether `cover` has nothing to do, which is so for most frames.
  bool holds(std::int64_t index, std::int64_t last) const {
    return last < source_.position() && last - 2 * index <= mirrored_;
  }

  /// Makes the elements round `index` readable up to `last`, pulling no further than `wanted`. False if the
  /// stream ends before `index`.
  bool cover(std::int64_t index, std::int64_t last, std::int64_t wanted) {
    while (end() <= last && !source_.ended() && spend(4)) {
      forget_before(index - kBehind);
      record(static_cast<int>(std::min<std::int64_t>(std::max(last, wanted) + 1 - end(), kMaxBlock)));
    }
    if (index >= source_.position() || failed()) return false;
    while (end() <= last) {
      for (Vector<Sample>& track : tracks_) track.push_back(track.back());
    }
    // Before its start the stream is its own reflection, so that a level or a slope begins without a ripple.
    for (; mirrored_ < std::min<std::int64_t>(last - 2 * index, kBehind); ++mirrored_) {
      for (Vector<Sample>& track : tracks_)
        track[-first_ - mirrored_ - 1] = 2 * track[-first_] - track[-first_ + mirrored_ + 1];
    }
    return true;
  }

 private:
  std::int64_t end() const { return first_ + static_cast<std::int64_t>(tracks_[0].size()); }

  void forget_before(std::int64_t index) {
    const std::int64_t count = std::min(index, end()) - first_;
    if (count <= kBehind) return;
    for (Vector<Sample>& track : tracks_) {
      std::copy(track.begin() + count, track.end(), track.begin());
      track.resize(track.size() - count);
    }
    first_ += count;
  }

  void record(int count) {
    Block block(count);
    const int got = source_.pull_numbers(block, count);
    if (got == 0) return;
    const std::size_t held = tracks_[0].size();
    const bool exact = std::is_same_v<Sample, double> && channels() == 1 && block.channels() == 1;
    if (exact) {
      block.to_doubles(got);
    } else {
      block.widen(channels(), got);
    }
    widen_states(tracks_, block.channels());
    for (int c = 0; c < channels(); ++c) {
      tracks_[c].resize(held + got);
      if (exact) {
        std::copy_n(block.doubles(), got, &tracks_[c][held]);
      } else {
        std::copy_n(block.singles(c), got, &tracks_[c][held]);
      }
    }
  }

  Source source_;
  Vector<Vector<Sample>> tracks_;
  std::int64_t first_ = -kBehind;
  std::int64_t mirrored_ = 0;
};

/// A place in a stream, which stays exact however far it has come.
struct Position {
  void advance(double step) {
    // Without the nudge, ten steps of 0.1 would fall just short of an element.
    const auto whole = static_cast<std::int64_t>(fraction + step + 1e-9);
    fraction += step - static_cast<double>(whole);
    if (fraction < 1e-9) fraction = 0;
    index += whole;
  }

  std::int64_t index = 0;
  double fraction = 0;
};

template <class Reading>
class Resampler final : public Cloning<Resampler<Reading>, Cursor> {
 public:
  /// It reads `unit` times argument 0 elements a frame.
  Resampler(const Opening& opening, double unit, Source input)
      : speeds_(opening, {0}), unit_(unit), tape_(std::move(input)) {}

  int pull(Block& out, int count) override {
    Knobs<1>::Values speeds;
    count = speeds_.pull(speeds, count);
    const std::int64_t wanted = last_needed(speeds[0], count);
    Block sound(out.capacity());
    if (std::is_same_v<Reading, Linear>) {
      sound.write_doubles();
    } else {
      sound.write_singles();
    }
    int filled = 0;
    for (; filled < count && make_frame(sound, filled, speed_of(speeds[0][filled]), wanted); ++filled) {
      if (stop_ == kNever) watch_stop();
      ++frames_;
      position_.advance(speed_);
    }
    if (filled < count && stop_ == kNever) stop_ = static_cast<double>(frames_) + frames_to_stop();
    out.swap(sound);
    return filled;
  }

  double stop() const override {
    return std::min(stop_, speeds_.stop_position()) - static_cast<double>(frames_);
  }

 private:
  double speed_of(double knob) const {
    if (knob < 0)
      warn("a stream cannot be read backwards, so it stands still; `sample` and `read-at` can be");
    return std::clamp(knob * unit_, 0.0, 1e12);
  }

  std::int64_t last_needed(const Knob& speeds, int count) const {
    if (count == 0) return 0;
    Position last = position_;
    if (speeds.is_steady()) last.advance(speed_of(speeds[0]) * (count - 1));
    for (int i = 0; i + 1 < count && !speeds.is_steady(); ++i) last.advance(speed_of(speeds[i]));
    return last.index + Reading(speed_of(speeds[count - 1])).ahead(last.fraction);
  }

  bool make_frame(Block& sound, int at, double speed, std::int64_t wanted) {
    const Reading reading(speed);
    const auto [index, fraction] = position_;
    const std::int64_t last = index + reading.ahead(fraction);
    if (!tape_.holds(index, last)) {
      const Later later(at);
      if (!tape_.cover(index, last, wanted)) return false;
      input_stop_ = tape_.source().stop_position();
    }
    speed_ = speed;
    if (tape_.channels() > sound.channels()) sound.widen(tape_.channels(), at);
    if (sound.format() == Block::Format::kDoubles) {
      sound.doubles()[at] = reading.at(tape_.at(0, index), fraction);
      return true;
    }
    for (int c = 0; c < tape_.channels(); ++c)
      sound.singles(c)[at] = static_cast<float>(reading.at(tape_.at(c, index), fraction));
    return true;
  }

  double frames_to_stop() const {
    const double left =
        tape_.source().stop_position() - static_cast<double>(position_.index) - position_.fraction;
    return speed_ > 0 ? left / speed_ : 0;
  }

  /// The speed may yet change, so the logical stop is known only within the step that passes it.
  void watch_stop() {
    if (static_cast<double>(position_.index) + position_.fraction + speed_ >= input_stop_)
      stop_ = static_cast<double>(frames_) + frames_to_stop();
  }

  Knobs<1> speeds_;
  double unit_;
  Tape<typename Reading::Sample, Reading::kBehind> tape_;
  Position position_;
  double speed_ = 1;
  std::int64_t frames_ = 0;
  double input_stop_ = kNever;
  double stop_ = kNever;
};

Ref<Cursor> open_resampler(const Opening& opening, double unit, const Context& inner) {
  if (opening[2].truthy()) return make<Resampler<Linear>>(opening, unit, Source(opening[1], inner));
  return make<Resampler<BandLimited>>(opening, unit, Source(opening[1], inner));
}

template <const Recipe& kRecipe>
Value resampled(const Call& call) {
  const bool exact = call[2].truthy() && element_of(call[1]) != Element::kSound;
  return apply_recipe(call, kRecipe, exact ? Holds::kExact : Holds::kSound, Ends::kWithInputs);
}

constexpr Recipe kVarispeed{
    .open = [](Opening& opening) { return open_resampler(opening, 1, opening.context_for(1)); }};

const Operation kResample(
    kFamily,
    {.signature = "resample rate:signal s:signal {linear:any=false} -> stream",
     .ends = "as soon as any of its streams does",
     .help = "Varispeed: reads s at `rate` elements a sample, from position 0. It is band-limited up to a "
             "rate of 16, for which it pulls s a little ahead; with `linear` it joins elements by "
             "straight lines and pulls only what it needs.",
     .example = "(resample (+ 1 (* 0.3 (sine 1))) (* 0.2 (saw 220)))",
     .run = resampled<kVarispeed>,
     .flags = kSameChance});

constexpr Recipe kOwnRate{.open = [](Opening& opening) -> Ref<Cursor> {
  const double rate = opening.context.rate;
  Context inner = opening.context_for(1);
  inner.rate = opening.number(0);
  if (!opening.empty && (inner.rate <= 0 || inner.rate > rate * dsp::Sinc::kFastest))
    fail("at-rate expected more than 0 and at most ", rate * dsp::Sinc::kFastest, " for `hz`, but got ",
         inner.rate);
  if (opening.empty || failed()) return nullptr;
  inner.origin = frame_at(inner.start * inner.rate / rate);
  inner.start = static_cast<double>(inner.origin);
  return open_resampler(opening, 1 / rate, inner);
}};

const Operation kAtRate(
    kFamily,
    {.signature = "at-rate hz:signal s:signal {linear:any=true} -> stream",
     .ends = "as soon as any of its streams does",
     .help = "Runs s at a sample rate of its own, and joins its elements by straight lines: cheap for slow "
             "controls. `{linear false}` is band-limited, for sound or for oversampling. If hz "
             "changes, s keeps its first rate and is played faster or slower.",
     .example = "(* 0.2 (sine (at-rate 20 (rand 300 600))))",
     .run = resampled<kOwnRate>,
     .flags = kSameChance});

}  // namespace
}  // namespace runnel::ops
