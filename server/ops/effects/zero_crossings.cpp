#include "server/ops/effects/effect.hpp"

namespace runnel::ops {
namespace {

class ZeroCrossings final : public Effect<ZeroCrossings, 1> {
 public:
  explicit ZeroCrossings(Opening& opening) : Effect(opening, 0, {1}), rate_(opening.context.rate) {}

  void process(Block& sound, const Values& values, int count) {
    widen_states(counters_, sound.channels());
    for (int c = 0; c < sound.channels(); ++c) {
      float* samples = sound.singles(c);
      for (int i = 0; i < count; ++i)
        samples[i] =
            static_cast<float>(rate_ / counters_[c].period_after(samples[i], std::abs(values[0][i])));
    }
  }

 private:
  struct Counter {
    double period_after(double sample, double threshold) {
      ++elapsed;
      if (armed && sample >= 0) {
        const double since_crossing = sample / (sample - last);
        period = elapsed - since_crossing;
        elapsed = since_crossing;
        armed = false;
      }
      armed = armed || sample < -threshold;
      last = sample;
      return period;
    }

    double last = 0;
    double elapsed = kNever;  // frames since the latest crossing
    double period = kNever;
    bool armed = false;
  };

  double rate_;
  Vector<Counter> counters_;
};

const Operation kZeroCrossings(
    kEffects,
    {.signature = "zero-crossings s:signal {threshold:signal=0} -> stream",
     .ends = "as soon as any of its streams does",
     .help =
         "Estimates a sound's frequency in Hz from the time between its last two rises through zero; 0 until "
         "there are two. A rise counts only after a dip below -`threshold`, which keeps noise out.",
     .example = "(* 0.2 (saw (zero-crossings (sine (line 220 440 1)))))",
     .run = stream_of<ZeroCrossings, Holds::kSound, Ends::kWithInputs>,
     .flags = kSameChance});

}  // namespace
}  // namespace runnel::ops
