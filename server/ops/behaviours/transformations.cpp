// Operations that change the context of a behaviour, and leave the rest to it.
#include "server/ops/behaviours/curve.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Transformations";

template <void (*kChange)(Opening&, Context&)>
constexpr Recipe kTransformed{.unwrap = [](Opening& opening, Context& context) {
  kChange(opening, context);
  return to_stream(opening.call.back());
}};

template <void (*kChange)(Opening&, Context&)>
Value transform(const Call& call) {
  Ref<Applied> stream = apply_recipe(call, kTransformed<kChange>, Holds::kSubjects, Ends::kPerhaps);
  stream->endless = is_endless(call.back());
  return stream;
}

template <void (*kChange)(Opening&, Context&)>
Declaration declare(std::string_view signature, std::string_view help, std::string_view example,
                    Traits traits = 0) {
  return {.signature = signature,
          .ends = "with b",
          .help = help,
          .example = example,
          .run = transform<kChange>,
          .traits = traits};
}

void move(Opening& opening, Context& context) { context.start = context.after(opening.number(0)); }
void move_to(Opening& opening, Context& context) { context.start = opening.number(0) * context.rate; }

const Operation kAt(
    kFamily,
    declare<move>("at seconds:signal b:stream@needed -> stream",
                  "Starts b later, by a time that follows the stretch; a negative time starts it early.",
                  "(* 0.2 (sim (note c4) (at 0.5 (note g4))))", kShifted));
const Operation kAtAbs(
    kFamily, declare<move_to>("at-abs seconds:signal b:stream@needed -> stream",
                              "Starts b at a time counted from the start of the piece, whatever the stretch.",
                              "(* 0.2 (stretch 2 (at-abs 0.1 (note c4 0.25))))", kShifted));

template <double Context::* kField, bool kAbsolute>
void scale(Opening& opening, Context& context) {
  const double factor = opening.amount(0);
  context.*kField = kAbsolute ? factor : context.*kField * factor;
  if (kAbsolute && kField == &Context::stretch && context.ambience) context.own_ambience().warp = nullptr;
}

const Operation kStretch(
    kFamily, declare<scale<&Context::stretch, false>>(
                 "stretch factor:signal b:stream -> stream",
                 "Multiplies every score time in b. A stream is read once; `tempo-curve` varies in time.",
                 "(* 0.2 (stretch 0.25 (seq (note c4) (note e4))))"));
const Operation kStretchAbs(kFamily,
                            declare<scale<&Context::stretch, true>>(
                                "stretch-abs factor:signal b:stream -> stream",
                                "Replaces the stretch, and any tempo curve: a grace note stays short.",
                                "(* 0.2 (stretch 3 (stretch-abs 0.1 (note c4))))"));
const Operation kSustain(kFamily, declare<scale<&Context::sustain, false>>(
                                      "sustain factor:signal b:stream -> stream",
                                      "Lengthens or shortens notes without moving them: legato or staccato.",
                                      "(* 0.2 (sustain 0.5 (seq (note c4 0.3) (note e4 0.3))))"));
const Operation kSustainAbs(
    kFamily, declare<scale<&Context::sustain, true>>("sustain-abs factor:signal b:stream -> stream",
                                                     "Replaces the sustain.",
                                                     "(* 0.2 (sustain 0.5 (sustain-abs 1 (note c4))))"));

enum class Shift : std::uint8_t { kAdds, kReplaces, kSlides };

template <double Context::* kField, Ref<const Object> Ambience::* kCurves, Shift kShift>
void shift(Opening& opening, Context& context) {
  if (kShift == Shift::kReplaces) context.*kField = 0;
  if (kShift == Shift::kReplaces && context.ambience) context.own_ambience().*kCurves = nullptr;
  if (opening[0].is_numeric()) {
    context.*kField += opening[0].number();
    return;
  }
  const Object* outer = context.ambience ? ((*context.ambience).*kCurves).get() : nullptr;
  const Ref<Curve> curve = make<Curve>(opening[0], opening.context_for(0), kShift == Shift::kSlides, outer);
  context.own_ambience().*kCurves = curve;
}

template <Shift kShift>
constexpr auto kPitch = shift<&Context::transpose, &Ambience::transposition, kShift>;
template <Shift kShift>
constexpr auto kLevel = shift<&Context::loud, &Ambience::loudness, kShift>;

const Operation kTranspose(
    kFamily,
    declare<kPitch<Shift::kAdds>>(
        "transpose semitones:signal b:stream -> stream",
        "Adds to the transposition. If the amount is a stream, each note reads it once, at its own start.",
        "(* 0.2 (transpose 7 (note c4)))"));
const Operation kTransposeAbs(
    kFamily, declare<kPitch<Shift::kReplaces>>("transpose-abs semitones:signal b:stream -> stream",
                                               "Replaces the transposition.",
                                               "(* 0.2 (transpose 7 (transpose-abs 0 (note c4))))"));
const Operation kGlissando(
    kFamily,
    declare<kPitch<Shift::kSlides>>(
        "glissando semitones:signal b:stream -> stream",
        "A transposition that notes follow while they sound. After its end it stays at its last value.",
        "(* 0.2 (glissando (line 0 12 1) (note c4)))"));
const Operation kLoud(
    kFamily, declare<kLevel<Shift::kAdds>>("loud db:signal b:stream -> stream",
                                           "Adds to the loudness, which `note` and `cue` apply. If the "
                                           "amount is a stream, each note reads it once, at its own start.",
                                           "(loud (line -30 -10 1) (seqrep 4 (fn (i) (note c4 0.25))))"));
const Operation kLoudAbs(kFamily, declare<kLevel<Shift::kReplaces>>("loud-abs db:signal b:stream -> stream",
                                                                    "Replaces the loudness.",
                                                                    "(loud -40 (loud-abs -12 (note c4)))"));

const Operation kCrescendo(
    kFamily,
    {.signature = "crescendo db:signal b:signal -> stream",
     .ends = "with b",
     .help = "Changes the level of any sound continuously. After its end the amount stays at its last value.",
     .example = "(crescendo (line -40 -10 1) (note c4))",
     .run = [](const Call& call) {
       return builtin("mul", call[1], builtin("db->gain", builtin("extend", call[0])));
     }});

void name_state(Opening& opening, Context& context) {
  Ambience& ambience = context.own_ambience();
  ambience.key = hash_pair(ambience.key, opening[0].as<String>().hash);
}

const Operation kKeyed("Live",
                       declare<name_state>("keyed name:string b:stream -> stream",
                                           "Names the oscillators, filters and effects in b, so that they "
                                           "keep their state across a swap even when their arguments change.",
                                           "(* 0.2 (keyed \"lead\" (saw 110)))"));

}  // namespace
}  // namespace runnel::ops
