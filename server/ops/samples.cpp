// Playing stored sound.
#include "server/ops/buffers/player.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Samples";

enum : std::uint8_t { kName, kRate, kPitch, kBegin, kEnd, kLoop, kCrossfade, kLinear };

Ref<Cursor> open_sample(Opening& opening) {
  const Reel::Part part{.begin = opening.amount(kBegin),
                        .end = absent(opening[kEnd]) ? kNever : opening.amount(kEnd),
                        .crossfade = opening.amount(kCrossfade),
                        .loops = opening[kLoop].truthy()};
  Player::Manner manner{.bends = Knobs<2>(opening, {kRate, kPitch}), .linear = opening[kLinear].truthy()};
  if (opening[kRate].is_numeric() && opening[kPitch].is_numeric()) {
    manner.speed = opening[kRate].number() * std::exp2(std::min(opening[kPitch].number() / 12, 30.0));
    manner.bends.reset();
  }
  return make<Player>(Reel(opening[kName], opening.context, part), opening.context, std::move(manner));
}

constexpr Recipe kSampled{.open = open_sample};

const Operation kSample(
    kFamily,
    {.signature = "sample name:string {rate:signal=1 pitch:signal=0 begin:signal=0 end:signal loop:any=false "
                  "crossfade:signal=0 linear:any=false} -> stream",
     .ends = "with the sound unless it loops, or with `rate` or `pitch`",
     .help = "A sound file or an uploaded buffer, from `begin` to `end` seconds. `rate` (negative for "
             "backwards) and "
             "`pitch` (in semitones) change its speed, band-limited unless `linear`. A `loop` hides its seam "
             "under "
             "the `crossfade` seconds that follow `end`, and ends earlier if the sound has too few.",
     .example = "(sample \"clip.wav\" {pitch -5 begin 0.1 end 0.15 loop true crossfade 0.01})",
     .run = stream_by<kSampled, Holds::kSound>,
     .traits = kWide,
     .flags = kLoads});

class ReadAt final : public Cloning<ReadAt, Cursor> {
 public:
  explicit ReadAt(Opening& opening)
      : times_(opening, {0}),
        reel_(opening[1], opening.context_for(1), {.loops = opening[2].truthy()}),
        linear_(opening[3].truthy()) {}

  int pull(Block& out, int count) override {
    Knobs<1>::Values times;
    count = times_.pull(times, count);
    played_ += count;
    out.write_constant(0);
    if (!reel_.ready() || reel_.frames() == 0) return count;
    out.write_singles(reel_.channels());
    for (int i = 0; i < count; ++i) {
      const double position = std::clamp(times[0][i] * runtime().settings.rate, -0x1p52, 0x1p52);
      // A jump, such as a phasor's, lasts one step and is not a speed.
      const double step = std::abs(position - std::exchange(last_, position));
      reel_.read_between(position, std::min(step, std::exchange(last_step_, step)) - kSlack, linear_, out, i);
    }
    return count;
  }

  double stop() const override { return times_.stop_position() - static_cast<double>(played_); }

 private:
  static constexpr double kSlack = 0.01;  // so that rounding does not make a speed of 1 look faster

  Knobs<1> times_;
  Reel reel_;
  bool linear_;
  double last_ = 0;
  double last_step_ = 0;
  std::int64_t played_ = 0;
};

const Operation kReadAt(
    kFamily,
    {.signature = "read-at seconds:signal sound:stream {loop:any=false linear:any=false} -> stream",
     .ends = "with seconds",
     .help = "What a sample or any finite stream holds at each time: for scratching and grains. It is "
             "silent outside the sound, unless `loop` repeats it.",
     .example = "(read-at (+ 0.2 (* 0.1 (sine 2))) (sample \"clip.wav\"))",
     .run = [](const Call& call) -> Value {
       static constexpr Recipe kRecipe{.open = open_as<ReadAt>};
       Ref<Applied> stream = apply_recipe(call, kRecipe, Holds::kSound, Ends::kPerhaps);
       stream->endless = is_endless(call[0]);
       return stream;
     }});

Value duration(const Call& call) {
  constexpr double kLongestSeconds = 86'400;
  constexpr std::int64_t kStride = 1 << 16;
  const Context context = Context::for_evaluation();
  const Ref<const Stream> stream = to_stream(call[0]);
  Source source = check_finite(*stream) ? Source(stream, context) : Source();
  const auto seconds = [&] { return static_cast<double>(source.position()) / context.rate; };
  while (!source.ended() && spend()) {
    source.skip(kStride);
    if (seconds() > kLongestSeconds) fail("this lasts more than a day, so it is taken to be endless");
  }
  return seconds();
}

const Operation kDuration(kFamily,
                          {.signature = "duration s:stream -> number",
                           .help = "How many seconds a sample or any finite stream lasts, by playing it "
                                   "silently. Where it uses no local names, that is done ahead.",
                           .example = "(duration (sample \"clip.wav\"))",
                           .run = duration,
                           .flags = kAhead});

}  // namespace

const Value* name_of_whole_sample(const Value& value) {
  const Applied* applied = applied_of(value);
  if (applied == nullptr || &applied->operation != &kSample) return nullptr;
  const Arguments arguments = applied->items();
  const bool whole = equal(arguments[kRate], 1.0) && equal(arguments[kPitch], 0.0) &&
                     equal(arguments[kBegin], 0.0) && absent(arguments[kEnd]) && !arguments[kLoop].truthy();
  return whole ? &arguments[kName] : nullptr;
}

}  // namespace runnel::ops
