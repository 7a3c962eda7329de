#include "server/engine/stateful.hpp"
#include "server/ops/buffers/cycles.hpp"
#include "server/ops/knobs.hpp"

namespace runnel::ops {
namespace {

class Wavetable final : public Cloning<Wavetable, Cursor>, public Stateful {
 public:
  explicit Wavetable(Opening& opening)
      : knobs_(opening, {1, 2, 3}),
        rate_(opening.context.rate),
        highest_hz_(std::max(rate_ / 2, rate_ - kTopOfHearing)) {
    const Value& given = opening[0];
    const bool several = given.is(Kind::kList) && !given.items().empty() && !given.items()[0].is_numeric();
    for (const Value& table : several ? given.items() : Arguments(&given, 1)) {
      const Ref<const Clip> clip = table_of(table, opening.context_for(0).branch(waves_.size()));
      if (!failed()) waves_.push_back(Cycles::of(*clip));
    }
    if (wanted()) keep(key_for(opening, engine::identify(opening[1]).content));
  }

  void take_state(std::uint32_t /*part*/, const Stateful& stateful, std::uint32_t /*old_part*/) override {
    phase_ = static_cast<const Wavetable&>(stateful).phase_;
  }

  int pull(Block& out, int count) override {
    Knobs<3>::Values values;
    count = knobs_.pull(values, count);
    const auto& [hz, position, offset] = values;
    float* samples = out.write_singles();
    double step = 0;
    for (int i = 0; i < count; ++i) {
      if (i == 0 || !hz.is_steady()) {
        version_ = Cycles::version_for(highest_hz_ / std::max(std::abs(hz[i]), 1e-9), version_);
        step = hz[i] / rate_;
      }
      samples[i] = blend(position[i], wrapped(phase_ + offset[i]));
      phase_ = wrapped(phase_ + step);
    }
    played_ += count;
    return count;
  }

  double stop() const override { return knobs_.stop_position() - static_cast<double>(played_); }

 private:
  static constexpr double kTopOfHearing = 20'000;  // a harmonic may fold back, so long as it lands above this

  static double wrapped(double cycles) {
    return cycles >= 0 && cycles < 1 ? cycles : cycles - std::floor(cycles);
  }

  float blend(double position, double phase) const {
    if (waves_.size() == 1) return waves_[0]->at(version_, phase);
    const double place = std::clamp(position, 0.0, 1.0) * static_cast<double>(waves_.size() - 1);
    const std::size_t first = std::min(static_cast<std::size_t>(place), waves_.size() - 2);
    const float from = waves_[first]->at(version_, phase);
    return from + (waves_[first + 1]->at(version_, phase) - from) *
                      static_cast<float>(place - static_cast<double>(first));
  }

  Knobs<3> knobs_;
  Vector<Ref<Cycles>> waves_;
  double rate_;
  double highest_hz_;
  double phase_ = 0;
  std::size_t version_ = 0;
  std::int64_t played_ = 0;
};

Value wavetable(const Call& call) {
  static constexpr Recipe kRecipe{.open = open_as<Wavetable>};
  Ref<Applied> stream = apply_recipe(call, kRecipe, Holds::kSound, Ends::kPerhaps);
  stream->endless = std::ranges::all_of(call.subspan(1), is_endless);
  return stream;
}

const Operation kWavetable(
    "Oscillators",
    {.signature = "wavetable table:stream hz:signal {position:signal=0 phase:signal=0} -> stream",
     .ends = "with hz, position or phase",
     .help = "A band-limited oscillator whose cycle is a list or any finite stream, up to its 1024th "
             "harmonic. Given "
             "a list of tables, `position` (0 to 1) morphs from the first to the last.",
     .example = "(* 0.2 (wavetable [[0 1 0 -1] (take 64 (count -1 1/32))] 110 {position (line 0 1 2)}))",
     .run = wavetable});

}  // namespace
}  // namespace runnel::ops
