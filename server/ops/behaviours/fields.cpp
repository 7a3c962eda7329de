// Behaviours that read their context, and pieces that add to it.
#include "server/ops/behaviours/fields.hpp"

#include "server/ops/behaviours/curve.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Behaviours";

const Name kStart("start");
const Name kStretch("stretch");
const Name kSustain("sustain");
const Name kTranspose("transpose");
const Name kLoud("loud");
const Name kRate("rate");

Ref<Record> as_record(const Context& context) {
  // Under a tempo curve, the stretch is what the next unit of score time will take.
  const bool warped = context.ambience && context.ambience->warp;
  const double stretch = warped ? (context.after(1) - context.start) / context.rate : context.stretch;
  Ref<Record> own = Record::of({{kStart, context.start / context.rate},
                                {kStretch, stretch},
                                {kSustain, context.sustain},
                                {kTranspose, transposition_in(context)},
                                {kLoud, loudness_in(context)},
                                {kRate, context.rate}});
  return context.ambience && context.ambience->fields ? Record::merged(*own, *context.ambience->fields) : own;
}

constexpr Recipe kAnswering{.unwrap = [](Opening& opening, Context& context) {
  const WithChance chance(context.seed);
  context.seed = scramble(context.seed + 1);
  return to_stream(opening[0].as<Function>()(as_record(context)));
}};

const Operation kContext(
    kFamily, {.signature = "context f:fn -> stream",
              .ends = "with the stream that f gives",
              .help = "A behaviour that answers its context in its own way. On each play, f gets a record of "
                      "start, stretch, sustain, transpose, loud, rate and the piece's own fields.",
              .example = "(def (tremolo p) (context (fn (c) (stretch-abs 0.05 (seqrep (/ (get \"stretch\" c) "
                         "0.05) (fn (i) (* (note p) (pwl 0.5 0.3 1))))))))\n(stretch 2 (tremolo a4))",
              .run = stream_by<kAnswering, Holds::kAnything>,
              .traits = kLate});

constexpr Recipe kExtended{.unwrap = [](Opening& opening, Context& context) {
  add_fields(context, &opening[0].as<Record>());
  return to_stream(opening[1]);
}};

const Operation kWithContext(
    kFamily,
    {.signature = "with-context fields:record b:stream -> stream",
     .ends = "with b",
     .help = "Adds fields of the piece's own to the context of b, for `context` to read.",
     .example =
         "(with-context {bright 900} (context (fn (c) (* 0.2 (lowpass (get \"bright\" c) (saw 110))))))",
     .run = [](const Call& call) {
       for (const Name* name : {&kStart, &kStretch, &kSustain, &kTranspose, &kLoud, &kRate}) {
         if (call[0].as<Record>().find(*name) != nullptr)
           fail("with-context cannot set `", name->text(), "`: a transformation does that");
       }
       return stream_by<kExtended, Holds::kSubjects, Ends::kWithInputs>(call);
     }});

}  // namespace
}  // namespace runnel::ops
