// A feedback delay network. Its mixing matrix turns slowly, which keeps any one frequency from ringing
// and, unlike moving the delays, loses no energy: the decay is set by the gains alone.
#include <numbers>

#include "server/engine/stateful.hpp"
#include "server/ops/effects/delay_line.hpp"
#include "server/ops/effects/effect.hpp"

namespace runnel::ops {
namespace {

constexpr int kLines = 16;
constexpr int kPairs = kLines / 2;
using Lanes = std::array<float, kLines>;

// In milliseconds, with no simple ratios among them. The first half hear the left, the rest the right.
constexpr Lanes kLineTimes{21.3F, 27.7F, 31.1F, 40.9F, 46.3F, 61.3F, 68.9F, 93.1F,
                           23.9F, 25.3F, 34.7F, 37.9F, 51.7F, 56.3F, 76.1F, 84.7F};
constexpr std::array<std::array<float, 5>, 2> kDiffuserTimes{
    {{1.31F, 2.89F, 4.73F, 7.93F, 12.71F}, {1.57F, 2.53F, 5.21F, 8.69F, 11.83F}}};
constexpr Lanes kSigns{1, -1, 1, 1, -1, 1, -1, -1, 1, 1, -1, 1, 1, 1, -1, 1};

/// A delay of a fixed whole number of frames.
class Ring {
 public:
  Ring() = default;
  explicit Ring(double frames) : samples_(static_cast<std::size_t>(frames) | 1U) {}

  double frames() const { return static_cast<double>(samples_.size()); }
  float oldest() const { return samples_[place_]; }
  void replace(float sample) {
    samples_[place_] = sample;
    if (++place_ == samples_.size()) place_ = 0;
  }

 private:
  Vector<float> samples_;
  std::size_t place_ = 0;
};

/// The way into the room for one side: a wait, and then allpasses that turn a click into a wash.
struct Entrance {
  float pass(float sample, const Tap& wait) {
    constexpr float kDiffusion = 0.64F;
    predelay.reach(wait.age);
    predelay.write(sample);
    sample = predelay.at(wait);
    for (Ring& diffuser : diffusers) {
      const float inner = sample + kDiffusion * diffuser.oldest();
      sample = diffuser.oldest() - kDiffusion * inner;
      diffuser.replace(inner);
    }
    return sample;
  }

  DelayLine predelay;
  std::array<Ring, kDiffuserTimes[0].size()> diffusers;
};

/// Hadamard's matrix, times 4: every line reaches every other with the same weight.
Lanes scatter(Lanes lanes) {
#pragma GCC unroll 4
  for (int round = 0; round < 4; ++round) {
    const Lanes before = lanes;
    for (std::size_t i = 0; i < kPairs; ++i) {
      lanes[2 * i] = before[i] + before[i + kPairs];
      lanes[2 * i + 1] = before[i] - before[i + kPairs];
    }
  }
  return lanes;
}

class Room {
 public:
  Room(double rate, double size) : rate_(rate) {
    for (int i = 0; i < kLines; ++i) lines_[i] = Ring(kLineTimes[i] * size * rate / 1000);
    for (int i = 0; i < kPairs; ++i) {
      const double hz = kSigns[i] * (0.11 + 0.043 * i);
      cosines_[i] = std::cos(2.4F * static_cast<float>(i));
      sines_[i] = std::sin(2.4F * static_cast<float>(i));
      speeds_[i] = static_cast<float>(2 * std::numbers::pi * hz / rate);
    }
  }

  void tune(double decay, double damping) {
    constexpr double kDampedHz = 5000;
    const double cosine = std::cos(std::min(2 * std::numbers::pi * kDampedHz / rate_, 2.5));
    for (int i = 0; i < kLines; ++i) {
      const double loss =
          6 * std::numbers::ln10 * lines_[i].frames() / (decay * rate_);  // of power, in nepers
      const double treble = std::exp(-std::min(loss * damping / (1 - damping), 6.0));
      const double middle = (1 - treble * cosine) / std::max(1 - treble, 1e-12);
      poles_[i] = static_cast<float>(1 / (middle + std::sqrt(middle * middle - 1)));
      gains_[i] = static_cast<float>(std::exp(-loss / 2));
      // As much comes in as is lost, so the level does not depend on the decay.
      feeds_[i] = kSigns[i] * static_cast<float>(std::sqrt(-std::expm1(-loss)));
    }
  }

  /// Each lane of the result is a different, unrelated place to listen from.
  Lanes step(float left, float right) {
    Lanes lanes;
    for (int i = 0; i < kLines; ++i) lanes[i] = lines_[i].oldest();
    lanes = scatter(turned(lanes));
    Lanes fed;
    for (int i = 0; i < kPairs; ++i) {
      fed[i] = left;
      fed[i + kPairs] = right;
    }
    for (int i = 0; i < kLines; ++i) {
      const float kept = gains_[i] * lanes[i];
      dulled_[i] = kept + poles_[i] * (dulled_[i] - kept);
      fed[i] = dulled_[i] + feeds_[i] * fed[i];
    }
    for (int i = 0; i < kLines; ++i) lines_[i].replace(fed[i]);
    return lanes;
  }

 private:
  /// Rotates pairs of lanes, and divides by the 4 that `scatter` will multiply by.
  Lanes turned(const Lanes& lanes) {
    Lanes out;
    for (int i = 0; i < kPairs; ++i) {
      const float cosine = cosines_[i];
      const float sine = sines_[i];
      out[i] = 0.25F * (cosine * lanes[i] - sine * lanes[i + kPairs]);
      out[i + kPairs] = 0.25F * (sine * lanes[i] + cosine * lanes[i + kPairs]);
      const float to_unit = 1.5F - 0.5F * (cosine * cosine + sine * sine);
      cosines_[i] = to_unit * (cosine - speeds_[i] * sine);
      sines_[i] = to_unit * (sine + speeds_[i] * cosine);
    }
    return out;
  }

  double rate_;
  std::array<Ring, kLines> lines_;
  Lanes gains_{}, poles_{}, feeds_{}, dulled_{};
  std::array<float, kPairs> cosines_{}, sines_{}, speeds_{};
};

class Reverb final : public Effect<Reverb, 4>, public Stateful {
 public:
  explicit Reverb(Opening& opening)
      : Effect(opening, 0, {1, 2, 3, 4}),
        rate_(opening.context.rate),
        size_(std::clamp(opening.amount(5), 0.1, 4.0)),
        room_(rate_, size_) {
    for (std::size_t side = 0; side < 2; ++side) {
      std::ranges::transform(kDiffuserTimes[side], entrances_[side].diffusers.begin(),
                             [&](float time) { return Ring(time * std::min(size_, 1.5) * rate_ / 1000); });
    }
    keep_as_effect(opening);
  }

  void take_state(std::uint32_t /*part*/, const Stateful& stateful, std::uint32_t /*old_part*/) override {
    const auto& old = static_cast<const Reverb&>(stateful);
    if (old.size_ != size_ || old.rate_ != rate_) return;
    room_ = old.room_;
    entrances_ = old.entrances_;
  }

  void process(Block& sound, const Values& values, int count) {
    sound.widen(2, count);
    const int channels = sound.channels();
    for (int i = 0; i < count; ++i) {
      if (frames_++ % kFramesATuning == 0) tune(values[kDecay][i], values[kDamping][i]);
      std::array<float, 2> sides{};
      for (int c = 0; c < channels; ++c) sides[c % 2] += sound.singles(c)[i];
      const Tap wait(predelay(values, i));
      const Lanes wet = room_.step(entrances_[0].pass(sides[0], wait), entrances_[1].pass(sides[1], wait));
      const auto mix = static_cast<float>(std::clamp(values[kMix][i], 0.0, 1.0));
      for (int c = 0; c < channels; ++c) {
        float& sample = sound.singles(c)[i];
        sample += mix * (wet[(3 + 7 * c) % kLines] - sample);
      }
    }
  }

  double memory(const Values& values, int index) const {
    return predelay(values, index) + 0.15 * size_ * rate_;
  }

 private:
  enum : std::uint8_t { kDecay, kMix, kDamping, kPredelay };
  static constexpr unsigned kFramesATuning = 64;

  double predelay(const Values& values, int index) const {
    return std::clamp(values[kPredelay][index], 0.0, 10.0) * rate_;
  }

  void tune(double decay, double damping) {
    const std::pair wanted(std::max(decay, 0.01), std::clamp(damping, 0.0, 0.95));
    if (std::exchange(tuned_, wanted) != wanted) room_.tune(wanted.first, wanted.second);
  }

  double rate_;
  double size_;
  Room room_;
  std::array<Entrance, 2> entrances_;
  std::pair<double, double> tuned_;
  unsigned frames_ = 0;
};

const Operation kReverb(
    kEffects,
    {.signature = "reverb s:signal {decay:signal=2 mix:signal=0.3 damping:signal=0.4 predelay:signal=0 "
                  "size:signal=1} -> stream",
     .ends = kRingsOut,
     .help =
         "A room, in stereo or as many channels as s has. It falls 60 dB in `decay` seconds; at 5 kHz that "
         "time is shorter by the share `damping`. `mix` goes from dry (0) to wet (1). `size` (0.1 to 4) "
         "is read once.",
     .example = "(reverb (* (line 0.3 0 0.2) (saw 220)) {decay 3 mix 0.4})",
     .run = stream_of<Reverb, Holds::kSound, Ends::kWithInputs>,
     .traits = kWide,
     .flags = kSameChance});

}  // namespace
}  // namespace runnel::ops
