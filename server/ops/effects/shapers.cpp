// Effects with no memory: each sample is bent by a curve.
#include "server/ops/buffers/clip.hpp"
#include "server/ops/effects/effect.hpp"

namespace runnel::ops {
namespace {

class Waveshape final : public Effect<Waveshape, 0> {
 public:
  explicit Waveshape(Opening& opening)
      : Effect(opening, 1, {}), table_(table_of(opening[0], opening.context_for(0))) {}

  void process(Block& sound, const Values& /*values*/, int count) const {
    const Vector<float>& curve = table_->channel(0);
    const std::size_t last = curve.size() - 1;
    for (int c = 0; c < sound.channels(); ++c) {
      for (float& sample : std::span(sound.singles(c), count)) {
        if (std::isnan(sample)) continue;
        const double place = (std::clamp<double>(sample, -1, 1) + 1) / 2 * static_cast<double>(last);
        const auto index = static_cast<std::size_t>(place);
        sample = std::lerp(curve[index], curve[std::min(index + 1, last)],
                           static_cast<float>(place - static_cast<double>(index)));
      }
    }
  }

 private:
  Ref<const Clip> table_;
};

const Operation kWaveshape(
    kEffects,
    {.signature = "waveshape table:stream s:signal -> stream",
     .ends = "with s",
     .help = "Looks each sample up in a curve: a list or finite stream spread from -1 to 1, joined by "
             "straight lines and level beyond its ends.",
     .example = "(waveshape [-0.3 -0.28 0 0.1 0.3] (sine 110))",
     .run = [](const Call& call) -> Value {
       static constexpr Recipe kRecipe{.open = open_as<Waveshape>};
       Ref<Applied> stream = apply_recipe(call, kRecipe, Holds::kSound, Ends::kPerhaps);
       stream->endless = is_endless(call[1]);
       return stream;
     },
     .flags = kSameChance});

const Operation kDrive(
    kEffects, {.signature = "drive gain:signal s:signal -> any",
               .ends = "as soon as any of its streams does",
               .help = "Amplifies a sound and rounds it off softly, so that it stays between -1 and 1.",
               .example = "(* 0.2 (drive 8 (sine 110)))",
               .run = [](const Call& call) { return builtin("tanh", builtin("mul", call[0], call[1])); }});

Value wavefold(const Call& call) {
  const Value wrapped = builtin("mod", builtin("add", builtin("mul", call[0], call[1]), -1.0), 4.0);
  return builtin("add", builtin("abs", builtin("add", wrapped, -2.0)), -1.0);
}

const Operation kWavefold(kEffects,
                          {.signature = "wavefold gain:signal s:signal -> any",
                           .ends = "as soon as any of its streams does",
                           .help = "Amplifies a sound and reflects whatever passes -1 or 1 back inside.",
                           .example = "(* 0.2 (wavefold (line 1 6 2) (sine 110)))",
                           .run = wavefold});

}  // namespace
}  // namespace runnel::ops
