// Notes with a wave of their own, or a frequency that moves.
#include "server/ops/behaviours/curve.hpp"
#include "server/ops/behaviours/notes.hpp"
#include "server/ops/buffers/player.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Behaviours";

/// Its arguments are a frequency, semitones to add, the sound, and the sound's own frequency.
constexpr Recipe kLooped{.open = [](Opening& opening) -> Ref<Cursor> {
  return make<Player>(Reel(opening[2], opening.context_for(2), {.loops = true}), opening.context,
                      Player::Manner{.speed = 1 / opening.number(3), .bends = Knobs<2>(opening, {0, 1})});
}};

/// An oscillator over the sound in argument `index`; the argument after it is the sound's pitch, if any.
Value tone_of(Opening& opening, std::size_t index, const Value& hz) {
  if (absent(opening[index + 1])) return builtin("wavetable", opening[index], hz);
  const double own_hz = midi_to_hz(std::clamp(opening.number(index + 1), -200.0, 200.0));
  return apply_to(opening.call.operation, {hz, 0.0, opening[index], own_hz}, kLooped, Holds::kSound,
                  Ends::kPerhaps);
}

constexpr Recipe kTableNote{.unwrap = [](Opening& opening, Context& context) {
  const double seconds = opening.amount(1);
  const Value hz = builtin("pitch->hz", opening[0]);
  if (double first = 0; logs_note(hz) && first_number(hz, context, first))
    log_note(context, context.after(seconds * context.sustain), hz_to_midi(first), loudness_in(context));
  const Value tone = tone_of(opening, 2, hz);
  const Value sounding = builtin("slice", 0.0, seconds * context.sustain, tone);
  return to_stream(builtin("cue", builtin("set-logical-stop", seconds, sounding)));
}};

const Operation kTableNoteOperation(
    kFamily,
    {.signature = "table-note pitch:signal seconds:signal sound:stream {root:signal} -> stream",
     .ends = "as `note` does",
     .help = "A `note` whose wave is cut from any finite sound. The sound is taken as one cycle; or, if "
             "`root` gives its own pitch, it is looped at whatever speed turns that into `pitch`.",
     .example = "(table-note e4 0.5 (slice 0 0.1 (sample \"clip.wav\")) {root a3})",
     .run = stream_by<kTableNote, Holds::kSound>});

/// The exact frame at which a sound ends, found by playing it; an hour on for one that lasts longer.
double end_of(const Stream& sound, const Context& context) {
  constexpr double kLongestSeconds = 3600;
  const std::int64_t longest = frame_at(kLongestSeconds * context.rate);
  const Unlogged unlogged;
  Context alone = context;
  alone.origin = frame_at(context.start);
  return context.start + static_cast<double>(sound.endless ? longest : Source(&sound, alone).skip(longest));
}

constexpr Recipe kModulated{.unwrap = [](Opening& opening, Context& context) {
  double centre = 0;
  if (!first_number(builtin("pitch->hz", opening[0]), opening.context_for(0), centre)) return empty_stream();
  const Value hz = builtin("add", centre, opening[1]);
  Ref<const Stream> sound =
      to_stream(builtin("cue", absent(opening[2]) ? builtin("sine", hz) : tone_of(opening, 2, hz)));
  if (runtime().settings.log_notes && (sound->traits & kLive) == 0)
    log_note(context, end_of(*sound, context), hz_to_midi(centre), loudness_in(context));
  return sound;
}};

const Operation kFmosc(
    kFamily,
    {.signature = "fmosc pitch:signal modulation:signal {table:stream root:signal} -> stream",
     .ends = "with the modulation",
     .help = "A sine that follows transposition and loudness like a `note`, with `modulation` in Hz added "
             "to its frequency. `table` and `root` give it a wave, as for `table-note`.",
     .example = "(loud -12 (fmosc a4 (* 8 (lfo 6 1))))",
     .run = stream_by<kModulated, Holds::kSound>});

}  // namespace
}  // namespace runnel::ops
