// Effects made of one delay line a channel.
#include "server/engine/stateful.hpp"
#include "server/ops/effects/delay_line.hpp"
#include "server/ops/effects/effect.hpp"

namespace runnel::ops {
namespace {

constexpr double kLongestSeconds = 300;

struct Loop {
  DelayLine line;
  float dulled = 0;

  float dull(float sample, float damping) { return dulled = sample + damping * (dulled - sample); }
};

float gain_of(double knob) { return static_cast<float>(std::clamp(knob, -1.0, 1.0)); }
float damping_of(double knob) { return static_cast<float>(std::clamp(knob, 0.0, 0.99)); }

/// The first knob is the time, and the last argument is `max`. `Self::age` says how far back to read for a
/// delay of so many frames, and `Self::step` makes one sample.
template <class Self, std::size_t kKnobs>
class Delaying : public Effect<Self, kKnobs>, public Stateful {
 public:
  using Values = typename Knobs<kKnobs>::Values;

  void process(Block& sound, const Values& values, int count) {
    widen_states(loops_, sound.channels());
    for (int c = 0; c < sound.channels(); ++c) {
      Loop& loop = loops_[c];
      float* samples = sound.singles(c);
      loop.line.reach(kept_);
      for (int i = 0; i < count; ++i) {
        const double age = Self::age(values[0][i] * rate_, values, i);
        if (age != age_) move_tap(age);
        loop.line.reach(tap_.age);
        samples[i] = Self::step(loop, tap_, samples[i], values, i);
      }
    }
  }

  double memory(const Values& values, int index) const { return values[0][index] * rate_ - 1e-6; }

  /// A loop reads before it writes, so the latest sample is already a frame old.
  static double age(double frames, const Values& /*values*/, int /*index*/) { return frames - 1; }

  void take_state(std::uint32_t /*part*/, const Stateful& stateful, std::uint32_t /*old_part*/) override {
    loops_ = static_cast<const Delaying&>(stateful).loops_;
  }

 protected:
  Delaying(Opening& opening, std::size_t subject, const std::array<std::size_t, kKnobs>& knobs)
      : Effect<Self, kKnobs>(opening, subject, knobs), rate_(opening.context.rate) {
    const double kept = std::min(opening.amount(opening.size() - 1), kLongestSeconds);
    kept_ = opening[0].is_numeric() ? 0 : static_cast<std::size_t>(kept * rate_);
    keep_as_effect(opening);
  }

 private:
  void move_tap(double age) {
    age_ = age;
    if (age > kLongestSeconds * rate_)
      return fail("a delay can be at most ", kLongestSeconds, " seconds long, but this is ",
                  std::round(age / rate_));
    tap_ = Tap(std::max(age, 0.0));
  }

  Vector<Loop> loops_;
  double rate_;
  std::size_t kept_ = 0;
  double age_ = 0;
  Tap tap_;
};

class Delay final : public Delaying<Delay, 1> {
 public:
  static constexpr bool kRecirculates = false;

  explicit Delay(Opening& opening) : Delaying(opening, 1, {0}) {}

  static double age(double frames, const Values& /*values*/, int /*index*/) { return frames; }
  static float step(Loop& loop, const Tap& tap, float in, const Values& /*values*/, int /*index*/) {
    loop.line.write(in);
    return loop.line.at(tap);
  }
};

const Operation kDelay(
    kEffects, {.signature = "delay seconds:signal s:signal {max:signal=1} -> stream",
               .ends = kRingsOut,
               .help = "The sound, later by a time that may move and may fall between samples. A moving time "
                       "can glide to any length, but can jump only as far back as `max` seconds.",
               .example = "(* 0.2 (+ (saw 110) (delay (+ 0.006 (* 0.004 (sine 0.3))) (saw 110))))",
               .run = stream_of<Delay, Holds::kSound, Ends::kWithInputs>,
               .flags = kSameChance});

class Comb final : public Delaying<Comb, 3> {
 public:
  explicit Comb(Opening& opening) : Delaying(opening, 2, {0, 1, 3}) {}

  /// The damping filter lags too; allowing for that keeps a string in tune.
  static double age(double frames, const Values& values, int index) {
    const double damping = damping_of(values[2][index]);
    return frames - 1 - damping / (1 - damping);
  }
  static float step(Loop& loop, const Tap& tap, float in, const Values& values, int index) {
    const float out =
        in + gain_of(values[1][index]) * loop.dull(loop.line.at(tap), damping_of(values[2][index]));
    loop.line.write(out);
    return out;
  }
};

const Operation kComb(
    kEffects,
    {.signature = "comb seconds:signal feedback:signal s:signal {damping:signal=0 max:signal=1} -> stream",
     .ends = kRingsOut,
     .help =
         "Adds its own output of so many seconds ago, times feedback (-1 to 1), and so rings at 1 / seconds. "
         "`damping` (0 to 1) dulls each round, as in a plucked string. `max` is as for `delay`.",
     .example = "(comb 1/220 0.99 (* 0.3 (slice 0 1/220 (noise))) {damping 0.4})",
     .run = stream_of<Comb, Holds::kSound, Ends::kWithInputs>,
     .flags = kSameChance});

class Allpass final : public Delaying<Allpass, 2> {
 public:
  explicit Allpass(Opening& opening) : Delaying(opening, 2, {0, 1}) {}

  static float step(Loop& loop, const Tap& tap, float in, const Values& values, int index) {
    const float gain = gain_of(values[1][index]);
    const float late = loop.line.at(tap);
    const float inner = in + gain * late;
    loop.line.write(inner);
    return late - gain * inner;
  }
};

const Operation kAllpass(
    kEffects,
    {.signature = "allpass seconds:signal feedback:signal s:signal {max:signal=1} -> stream",
     .ends = kRingsOut,
     .help = "Smears a sound in time and leaves the level of every frequency alone. Feedback is from "
             "-1 to 1; `max` is as for `delay`.",
     .example = "(allpass 0.013 0.7 (* (line 0.3 0 0.02) (noise)))",
     .run = stream_of<Allpass, Holds::kSound, Ends::kWithInputs>,
     .flags = kSameChance});

class Echo final : public Delaying<Echo, 4> {
 public:
  explicit Echo(Opening& opening) : Delaying(opening, 1, {0, 2, 3, 4}) {}

  static float step(Loop& loop, const Tap& tap, float in, const Values& values, int index) {
    const float late = loop.dull(loop.line.at(tap), damping_of(values[3][index]));
    loop.line.write(in + gain_of(values[1][index]) * late);
    return in + static_cast<float>(values[2][index]) * late;
  }
};

const Operation kEcho(
    kEffects,
    {.signature = "echo seconds:signal s:signal {feedback:signal=0.5 level:signal=0.5 damping:signal=0 "
                  "max:signal=1} -> stream",
     .ends = kRingsOut,
     .help = "The sound and its repeats: the first at `level`, and each later one `feedback` times the last. "
             "`damping` (0 to 1) dulls each repeat. `max` is as for `delay`.",
     .example = "(echo 0.1 (* (line 0.3 0 0.05) (sine 660)) {feedback 0.6 damping 0.3})",
     .run = stream_of<Echo, Holds::kSound, Ends::kWithInputs>,
     .flags = kSameChance});

}  // namespace
}  // namespace runnel::ops
