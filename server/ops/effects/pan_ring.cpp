#include <numbers>

#include "server/ops/effects/effect.hpp"

namespace runnel::ops {
namespace {

class PanRing final : public Effect<PanRing, 1> {
 public:
  explicit PanRing(Opening& opening) : Effect(opening, 2, {1}) {
    const std::int64_t speakers = opening.count(0);
    if (!opening.empty && (speakers < 2 || speakers > kMaxChannels))
      fail("pan-ring expected from 2 to ", kMaxChannels, " speakers, but got ", speakers);
    speakers_ = static_cast<int>(std::clamp<std::int64_t>(speakers, 2, kMaxChannels));
  }

  void process(Block& sound, const Values& values, int count) const {
    Block ring(sound.capacity());
    ring.write_singles(speakers_);
    for (int c = 0; c < speakers_; ++c) std::fill_n(ring.singles(c), count, 0.0F);
    Place place;
    for (int i = 0; i < count; ++i) {
      if (i == 0 || !values[0].is_steady()) place = place_at(values[0][i]);
      float mean = 0;
      for (int c = 0; c < sound.channels(); ++c) mean += sound.singles(c)[i];
      mean /= static_cast<float>(sound.channels());
      ring.singles(place.speaker % speakers_)[i] = mean * place.gain;
      ring.singles((place.speaker + 1) % speakers_)[i] = mean * place.next_gain;
    }
    sound.swap(ring);
  }

 private:
  struct Place {
    int speaker = 0;
    float gain = 0;
    float next_gain = 0;
  };

  Place place_at(double turns) const {
    const double along = (turns - std::floor(turns)) * speakers_;
    const auto speaker = static_cast<int>(along);
    const auto angle = static_cast<float>((along - speaker) * std::numbers::pi / 2);
    return {speaker, std::cos(angle), std::sin(angle)};
  }

  int speakers_ = 2;
};

const Operation kPanRing(
    "Channels",
    {.signature = "pan-ring speakers:signal position:signal s:signal -> stream",
     .ends = "as soon as any of its streams does",
     .help = "Places a sound, mixed to mono, on a ring of speakers at equal power. The position is in "
             "turns: speaker k stands at k / speakers, and 1 is 0 again.",
     .example = "(pan-ring 4 (phasor 0.5) (* 0.2 (saw 110)))",
     .run = stream_of<PanRing, Holds::kSound, Ends::kWithInputs>,
     .traits = kWide,
     .flags = kSameChance});

}  // namespace
}  // namespace runnel::ops
