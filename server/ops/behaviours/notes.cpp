// The behaviours that make sound, and those that change where one begins or stops.
#include "server/ops/behaviours/notes.hpp"

#include "server/ops/behaviours/curve.hpp"
#include "server/ops/kernel/lowering.hpp"
#include "server/ops/kernel/placed.hpp"
#include "server/ops/windows.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Behaviours";

/// Sustain moves the end but not the logical stop. Returns the end.
double time_like_note(Lowering& lowering, Opening& opening) {
  const Context& context = opening.context;
  const double seconds = opening.amount(1);
  const double end = context.after(seconds * context.sustain);
  lowering.limit(frame_at(end) - context.origin,
                 context.after(seconds) - static_cast<double>(context.origin));
  return end;
}

/// A stream such as a `degree` that turns out to be one number, as that number.
Value settled(const Value& value, Context context) {
  if (!value.is(Kind::kStream)) return value;
  const Ref<const Stream> stream = unwrapped(to_stream(value), context);
  return stream->constant() != nullptr && stream->constant()->is_numeric() ? *stream->constant() : value;
}

Value hz_in_context(const Opening& opening, std::size_t index) {
  const Value pitch = transposed(settled(opening[index], opening.context_for(index)), opening.context);
  return pitch.is_numeric() ? midi_to_hz(pitch.number()) : builtin("midi->hz", pitch);
}

Term note(Lowering& lowering, Opening& opening) {
  const Context& context = opening.context;
  const double end = time_like_note(lowering, opening);
  const Value hz = hz_in_context(opening, 0);
  const double db = loudness_in(context);
  if (double first = 0; logs_note(hz) && first_number(hz, context, first))
    log_note(context, end, hz_to_midi(first), db);
  const Term tone = hz.is_numeric() ? lowering.steady_sine(hz.number() / context.rate, 0)
                                    : lowering.of(builtin("sine", hz), context);
  return lowering.multiply(tone, db_to_gain(db));
}

const Operation kNote(kFamily,
                      {.signature = "note pitch:signal seconds:signal=1 -> stream",
                       .ends = "after seconds times stretch times sustain; it stops at seconds times stretch",
                       .help = "A sine at a pitch (69 is 440 Hz) that follows every transformation.",
                       .example = "(loud -12 (note a4 0.5))",
                       .run = formula<note, Ends::kPerhaps>});

Term lfo(Lowering& lowering, Opening& opening) {
  time_like_note(lowering, opening);
  return lowering.sine(opening, 0, 0);
}

const Operation kLfo(
    kFamily, {.signature = "lfo hz:signal seconds:signal=1 -> stream",
              .ends = "as `note` does",
              .help = "A sine that is timed like a note, but whose rate and level no transformation changes.",
              .example = "(* 0.2 (note c4) (lfo 6))",
              .run = formula<lfo, Ends::kPerhaps>});

const Operation kRest(kFamily, {.signature = "rest seconds:signal=1 -> stream",
                                .ends = "after seconds times stretch times sustain",
                                .help = "Silence.",
                                .example = "(* 0.2 (seq (note c4 0.1) (rest 0.2) (note c4 0.1)))",
                                .run = [](const Call& call) { return builtin("pwl", call[0]); }});

constexpr Recipe kInContext{
    .unwrap = [](Opening& opening, Context& /*context*/) { return to_stream(hz_in_context(opening, 0)); }};

const Operation kPitchToHz(
    kFamily,
    {.signature = "pitch->hz pitch:signal -> stream",
     .ends = "with pitch, if that is a finite stream",
     .help = "The frequency of a pitch under the transposition in force, for an instrument of your own.",
     .example = "(transpose 12 (* 0.2 (saw (pitch->hz c3))))",
     .run = stream_by<kInContext, Holds::kExact, Ends::kWithInputs>});

Ref<Cursor> open_cue(Opening& opening) {
  Context context = opening.context_for(0);
  const Ref<const Stream> stream = to_stream(opening[0]);
  context.start -= onset_of(*stream, context) - context.start;
  return place(Source(stream, context), {.gain = db_to_gain(loudness_in(opening.context))});
}

constexpr Recipe kCued{.open = open_cue};

const Operation kCue(
    kFamily,
    {.signature = "cue b:signal -> stream",
     .ends = "with b",
     .help = "Moves the beginning of any sound to the current start, and applies the loudness to it.",
     .example = "(loud -6 (cue (at 5 (sample \"clip.wav\"))))",
     .run = stream_by<kCued, Holds::kSubjects, Ends::kWithInputs>,
     .flags = kSameChance});

constexpr Recipe kExtracted{.open = [](Opening& opening) {
  Span span = span_between(opening);
  span.own_stop = true;
  return open_window(opening, span);
}};

const Operation kExtract(kFamily,
                         {.signature = "extract from:signal to:signal b:stream -> stream",
                          .ends = "at `to`, or with b",
                          .help = "As `slice`, but the logical stop is where the part ends, whatever b's is.",
                          .example = "(* 0.2 (extract 0.05 0.4 (seq (note c4 0.25) (note e4 0.25))))",
                          .run = [](const Call& call) -> Value {
                            Ref<Applied> stream =
                                apply_recipe(call, kExtracted, Holds::kSubjects, Ends::kPerhaps);
                            if (call[0].is_numeric() && call[0].number() > kFarSeconds)
                              stream->traits |= kSlow;
                            return stream;
                          },
                          .flags = kSameChance});

class Stopping final : public Cloning<Stopping, Cursor> {
 public:
  explicit Stopping(Opening& opening)
      : stop_(opening.context.after(opening.amount(0)) - static_cast<double>(opening.context.origin)),
        input_(opening.source(1)) {}

  int pull(Block& out, int count) override { return input_.pull(out, count); }
  int mix(const Send& send, int at, int count) override { return input_.mix(send, at, count); }
  std::int64_t skip(std::int64_t count) override { return input_.skip(count); }
  double stop() const override { return stop_ - static_cast<double>(input_.position()); }

 private:
  double stop_;
  Source input_;
};

const Operation kSetLogicalStop(
    kFamily, {.signature = "set-logical-stop seconds:signal b:stream -> stream",
              .ends = "with b",
              .help = "Says when the next part of a `seq` starts, so that b can ring into it or leave a gap.",
              .example = "(* 0.2 (seq (set-logical-stop 0.2 (note c4)) (note g4)))",
              .run = stream_of<Stopping, Holds::kSubjects, Ends::kWithInputs>,
              .flags = kSameChance});

}  // namespace

}  // namespace runnel::ops
