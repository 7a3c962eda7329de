#include <numbers>

#include "server/engine/stateful.hpp"
#include "server/ops/effects/effect.hpp"

namespace runnel::ops {
namespace {

constexpr double kDecibelsANeper = 20 / std::numbers::ln10;

/// The share of a gap that is left after one frame, worked out again only when its time constant changes.
class Lag {
 public:
  double share(double frames) {
    if (std::exchange(frames_, frames) != frames) share_ = frames > 0 ? std::exp(-1 / frames) : 0;
    return share_;
  }

 private:
  double frames_ = 0;
  double share_ = 0;
};

class Compressor final : public Effect<Compressor, 6>, public Stateful {
 public:
  explicit Compressor(Opening& opening)
      : Effect(opening, 0, {1, 2, 3, 4, 5, 6}), rate_(opening.context.rate), keyed_(!absent(opening[7])) {
    if (keyed_) side_ = opening.source(7);
    keep_as_effect(opening);
  }

  void take_state(std::uint32_t /*part*/, const Stateful& stateful, std::uint32_t /*old_part*/) override {
    const auto& old = static_cast<const Compressor&>(stateful);
    held_ = old.held_;
    reduction_ = old.reduction_;
  }

  void process(Block& sound, const Values& values, int count) {
    Block side(count);
    const int heard = keyed_ ? side_.pull_singles(side, count) : count;
    const Block& key = keyed_ ? side : sound;
    for (int i = 0; i < count; ++i) {
      float peak = 0;
      for (int c = 0; c < key.channels() && i < heard; ++c)
        peak = std::max(peak, std::abs(key.singles(c)[i]));
      // Holding the peaks before smoothing makes a steady tone settle exactly on the curve.
      const double wanted = reduction_for(std::min(peak, 1e6F), values, i);
      held_ = std::max(wanted, wanted + release_.share(values[kRelease][i] * rate_) * (held_ - wanted));
      reduction_ = held_ + attack_.share(values[kAttack][i] * rate_) * (reduction_ - held_);
      const float gain = std::exp(static_cast<float>((values[kMakeup][i] - reduction_) / kDecibelsANeper));
      for (int c = 0; c < sound.channels(); ++c) sound.singles(c)[i] *= gain;
    }
  }

 private:
  enum : std::uint8_t { kThreshold, kRatio, kAttack, kRelease, kKnee, kMakeup };

  static double reduction_for(float peak, const Values& values, int i) {
    const double over = kDecibelsANeper * std::log(std::max(peak, 1e-10F)) - values[kThreshold][i];
    const double half_knee = std::max(values[kKnee][i], 0.0) / 2;
    if (over <= -half_knee) return 0;
    const double slope = 1 - 1 / std::max(values[kRatio][i], 1.0);
    return slope * (over >= half_knee ? over : (over + half_knee) * (over + half_knee) / (4 * half_knee));
  }

  double rate_;
  bool keyed_;
  Source side_;
  Lag attack_, release_;
  double held_ = 0;  // in decibels, as is the next
  double reduction_ = 0;
};

const Operation kCompressor(
    kEffects,
    {.signature = "compressor s:signal {threshold:signal=-18 ratio:signal=4 attack:signal=0.005 "
                  "release:signal=0.1 knee:signal=6 makeup:signal=0 side:signal} -> stream",
     .ends = "as soon as any of its streams does, but for `side`",
     .help = "Turns all channels down together, so that peaks pass `threshold` by only 1 / `ratio` as many "
             "decibels. With `side` it listens to that sound instead. `knee` and `makeup` are in dB too.",
     .example = "(compressor (* 0.3 (saw 110)) {side (cycle (line 1 0 0.5)) threshold -12 ratio 8})",
     .run = stream_of<Compressor, Holds::kSound, Ends::kWithInputs>,
     .flags = kSameChance});

}  // namespace
}  // namespace runnel::ops
