// Pitches by name, key and chord.
#include "server/ops/behaviours/fields.hpp"
#include "server/ops/harmony.hpp"
#include "shared/pitch_name.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Pitch";

double midi_of(const PitchName& name) { return name.semitone + 12 * (name.octave.value_or(4) + 1); }

double pitch_of(const Value& value) {
  if (!value.is(Kind::kString)) return to_number(value, "a pitch");
  const std::optional<PitchName> name = read_pitch_name(value.text());
  if (name && name->rest.empty()) return midi_of(*name);
  fail("expected a pitch such as \"c4\", \"F#3\" or \"bf\", but got ", value);
  return 0;
}

Value list_of(double root, Steps steps) {
  Ref<List> pitches = List::with_room(steps.size());
  for (const std::int8_t step : steps) pitches->add(root + step);
  return pitches;
}

Steps known_scale(const Value& name) {
  const Steps steps = scale_steps(name.text());
  if (steps.empty())
    fail("expected a scale such as \"major\", \"minor\", \"dorian\" or \"pentatonic\", but got ", name);
  return steps;
}

const Operation kPitch(
    kFamily, {.signature = "pitch name:any -> number",
              .help = "The number of a pitch name; without an octave it is in the one from middle C.",
              .example = "(pitch \"F#3\")",
              .run = [](const Call& call) -> Value { return pitch_of(call[0]); }});

const Operation kScalePitches(kFamily, {.signature = "scale-pitches root:any scale:string -> list",
                                        .help = "One octave of a named scale: the modes, harmonic and "
                                                "melodic minor, pentatonics, blues, whole-tone and more.",
                                        .example = "(scale-pitches d4 \"dorian\")",
                                        .run = [](const Call& call) {
                                          return list_of(pitch_of(call[0]), known_scale(call[1]));
                                        }});

/// A root is a letter and at most one sharp or flat, which "sus" is not.
Value chord_of_symbol(std::string_view symbol) {
  for (const std::size_t letters : {2, 1}) {
    const std::optional<PitchName> root = read_pitch_name(symbol.substr(0, letters));
    if (!root || root->octave || !root->rest.empty() || symbol.size() < letters) continue;
    if (const Steps steps = chord_steps(symbol.substr(letters)); !steps.empty())
      return list_of(midi_of(*root), steps);
  }
  return {};
}

const Operation kChord(kFamily, {.signature = "chord root:any quality:string? -> list",
                                 .help = "The pitches of a chord, from a symbol such as \"F#m7\", or from a "
                                         "root and a quality such as \"maj7\".",
                                 .example = "(* 0.1 (apply sim (map note (chord a3 \"m7\"))))",
                                 .run = [](const Call& call) {
                                   const bool is_symbol = absent(call[1]) && call[0].is(Kind::kString);
                                   const Value pitches =
                                       is_symbol
                                           ? chord_of_symbol(call[0].text())
                                           : list_of(pitch_of(call[0]),
                                                     chord_steps(absent(call[1]) ? "" : call[1].text()));
                                   if (!pitches.has_items() || pitches.items().empty())
                                     fail("expected a chord such as \"C\", \"Am7\" or \"Bbsus4\", but got ",
                                          call[is_symbol ? 0 : 1]);
                                   return pitches;
                                 }});

const Name kRootField("root");
const Name kScaleField("scale");

constexpr Recipe kKeyed{.unwrap = [](Opening& opening, Context& context) {
  add_fields(
      context,
      Record::of({{kRootField, opening[0].is(Kind::kString) ? pitch_of(opening[0]) : opening.number(0)},
                  {kScaleField, opening[1]}}));
  return to_stream(opening[2]);
}};

const Operation kInKey(
    kFamily, {.signature = "in-key root:any scale:string b:stream -> stream",
              .ends = "with b",
              .help = "Sets the key that `degree` counts in; without it the key is C major from middle C.",
              .example = "(loud -12 (in-key a3 \"minor\" (seqrep 8 (fn (i) (note (degree i) 0.15)))))",
              .run = [](const Call& call) {
                known_scale(call[1]);
                return stream_by<kKeyed, Holds::kSubjects>(call);
              }});

class Key {
 public:
  explicit Key(const Context& context) {
    const Value* root = field_in(context, kRootField);
    const Value* scale = field_in(context, kScaleField);
    if (root != nullptr) root_ = pitch_of(*root);
    if (scale != nullptr && !scale->is(Kind::kString))
      fail("expected the name of a scale in the context, but got ", *scale);
    if (scale != nullptr && !failed()) steps_ = known_scale(*scale);
  }

  double pitch(double degree) const { return steps_.empty() ? 0 : root_ + step_at(steps_, frame_at(degree)); }

 private:
  double root_ = 60;
  Steps steps_ = scale_steps("major");
};

class Degrees final : public NumberCursor<Degrees> {
 public:
  explicit Degrees(Opening& opening) : key_(opening.context), degrees_(opening.reader(0)) {}

  bool next_number(double& out) {
    if (!degrees_.next(out)) return false;
    out = key_.pitch(out);
    return true;
  }

 private:
  Key key_;
  Reader degrees_;
};

constexpr Recipe kOneDegree{.unwrap = [](Opening& opening, Context& context) {
  return constant_stream(Key(context).pitch(opening[0].number()));
}};

const Operation kDegree(kFamily, {.signature = "degree n:signal -> stream",
                                  .ends = "with n, if that is a finite stream",
                                  .help = "The pitch of a degree, counted from 0, of the key in force.",
                                  .example = "(in-key d4 \"dorian\" (degree [0 2 4 -1]))",
                                  .run = [](const Call& call) {
                                    return call[0].is_numeric()
                                               ? stream_by<kOneDegree, Holds::kExact, Ends::kNotAtAll>(call)
                                               : stream_of<Degrees, Holds::kExact, Ends::kWithInputs>(call);
                                  }});

}  // namespace
}  // namespace runnel::ops
