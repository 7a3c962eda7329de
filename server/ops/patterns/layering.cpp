// Operations that apply a function some of the time, or to a copy.
#include "server/ops/patterns/lifting.hpp"

namespace runnel::ops::patterns {
namespace {

const Name kPan("pan");
const Name kGain("gain");

/// Applies the function in the cycles that leave `remainder` when divided by the first argument.
Pat every_at(const Given& given, std::int64_t remainder) {
  const std::int64_t period = std::abs(given.whole(0));
  if (period == 0) return given.subject();
  return in_cycles([=](std::int64_t cycle) { return modulo(cycle, period) == modulo(remainder, period); },
                   given.changed(), given.subject());
}
Pat every(const Given& given) { return every_at(given, 0); }
Pat every_from(const Given& given) { return every_at(given, given.whole(1)); }

Pat when_mod(const Given& given) {
  const Time period = given.time(0);
  const Time from = given.time(1);
  if (period == 0) return given.subject();
  return in_cycles([=](std::int64_t cycle) { return (cycle / period).phase() * period >= from; },
                   given.changed(), given.subject());
}

Pat sew(const Pat& booleans, const Pat& yes, const Pat& no) {
  return overlay(masked(booleans, yes), masked(booleans, no, false));
}
Pat sewn(const Given& given) { return sew(given.pattern(0), given.pattern(1), given.subject()); }
Pat sewn_in(const Given& given) { return sew(given.pattern(0), given.changed(), given.subject()); }

Pat in_window(const Given& given) {
  return within({given.time(0), given.time(1)}, given.changed(), given.subject());
}

Pat chunk(const Given& given) {
  const std::int64_t count = std::abs(given.whole(0));
  if (count == 0) return silence();
  const bool backwards = given.whole(0) < 0;
  const Pat plain = given.subject();
  const Pat changed = given.changed();
  const bool sampled = plain->sampled || changed->sampled;
  return make_cyclic(sampled, [=](std::int64_t cycle, const Span& piece, Events& out) {
    const std::int64_t part = modulo(backwards ? -1 - cycle : cycle, count);
    const Pat turn = within({{part, count}, {part + 1, count}}, changed, plain);
    query_as_cycle(*turn, backwards ? cycle : quotient(cycle, count), cycle, piece, out);
  });
}

Pat superimpose(const Given& given) { return overlay(given.subject(), given.changed()); }

Pat off(const Given& given) {
  return overlay(given.subject(), given.changed(late(given.time(0), given.subject())));
}

Pat layer(const Given& given) {
  Vector<Pat> layers;
  for (const Value& function : given[0].items()) {
    if (!function.is(Kind::kFunction)) fail("layer expected a list of functions, but it holds ", function);
    if (!failed()) layers.push_back(transformed(function, given.subject()));
  }
  return stack(std::move(layers));
}

Pat juxtaposed(double width, const Given& given) {
  const auto panned = [&](double position) {
    return mapped(given.subject(),
                  [position](const Value& value) { return as_controls(value)->with(kPan, position); });
  };
  return overlay(panned(0.5 - width / 2), given.changed(panned(0.5 + width / 2)));
}
Pat jux(const Given& given) { return juxtaposed(1, given); }
Pat jux_by(const Given& given) { return juxtaposed(given.number(0), given); }

template <class Change>
Pat echoed(std::int64_t layers, Time delay, const Pat& pattern, Change change) {
  constexpr std::int64_t kMostLayers = 256;
  if (layers > kMostLayers) fail("expected at most ", kMostLayers, " layers, but got ", layers);
  Pat all = pattern;
  for (; layers > 1 && spend(); --layers) all = overlay(pattern, change(late(delay, all)));
  return all;
}

Pat stut_with(const Given& given) {
  return echoed(given.whole(0), given.time(1), given.subject(),
                [&](const Pat& p) { return given.changed(p); });
}

Pat stut(const Given& given) {
  const auto softer = [feedback = given.number(1)](const Value& value) {
    const Ref<const Record> controls = as_controls(value);
    const Value* gain = controls->find(kGain);
    return controls->with(kGain, gain == nullptr ? feedback : builtin("mul", *gain, feedback));
  };
  return echoed(given.whole(0), given.time(2), given.subject(),
                [&](const Pat& p) { return mapped(p, softer); });
}

const Operation kEvery(kFamily, {.signature = "every cycles:pattern f:fn p:pattern -> pattern",
                                 .help = "Applies f in the first of every so many cycles.",
                                 .example = "(every 4 rev #\"bd hh sn cp\")",
                                 .run = pattern_of<every, 1>});

const Operation kEveryFrom(kFamily,
                           {.signature = "every-from cycles:pattern first:pattern f:fn p:pattern -> pattern",
                            .help = "As `every`, beginning at another cycle than 0.",
                            .example = "(every-from 4 3 rev #\"bd hh sn cp\")",
                            .run = pattern_of<every_from, 2>});

const Operation kWhenMod(kFamily,
                         {.signature = "when-mod cycles:pattern from:pattern f:fn p:pattern -> pattern",
                          .help = "Applies f while the cycle, modulo `cycles`, is at least `from`.",
                          .example = "(when-mod 8 6 rev #\"bd hh sn cp\")",
                          .run = pattern_of<when_mod, 2>});

const Operation kWhile(kFamily, {.signature = "while booleans:pattern f:fn p:pattern -> pattern",
                                 .help = "Applies f while a pattern is true.",
                                 .example = "(while #\"0 1\" (fn (p) (ply 2 p)) #\"bd hh sn cp\")",
                                 .run = pattern_of<sewn_in>});

const Operation kSew(kFamily,
                     {.signature = "sew booleans:pattern yes:pattern no:pattern -> pattern",
                      .help = "One pattern while the first is true, and the other while it is false.",
                      .example = "(sew #\"1 0\" #\"bd*4\" #\"hh*8\")",
                      .run = pattern_of<sewn>});

const Operation kWithin(kFamily, {.signature = "within from:pattern to:pattern f:fn p:pattern -> pattern",
                                  .help = "Applies f in a part of each cycle.",
                                  .example = "(within 0 1/2 (fn (p) (fast 2 p)) #\"bd hh sn cp\")",
                                  .run = pattern_of<in_window, 2>});

const Operation kChunk(kFamily,
                       {.signature = "chunk parts:pattern f:fn p:pattern -> pattern",
                        .help = "Applies f to one part of the cycle, and to the next part on each cycle.",
                        .example = "(chunk 4 (fn (p) (ply 2 p)) #\"bd hh sn cp\")",
                        .run = pattern_of<chunk, 1>});

const Operation kSuperimpose(kFamily, {.signature = "superimpose f:fn p:pattern -> pattern",
                                       .help = "The pattern together with what f makes of it.",
                                       .example = "(superimpose rev #\"bd hh sn cp\")",
                                       .run = pattern_of<superimpose>});

const Operation kLayer(kFamily, {.signature = "layer functions:list p:pattern -> pattern",
                                 .help = "What each of the functions makes of the pattern, together.",
                                 .example = "(layer [rev (fn (p) (fast 2 p))] #\"bd hh sn cp\")",
                                 .run = pattern_of<layer>});

const Operation kOff(kFamily, {.signature = "off cycles:pattern f:fn p:pattern -> pattern",
                               .help = "The pattern together with what f makes of a delayed copy.",
                               .example = "(off 1/8 degrade #\"bd hh sn cp\")",
                               .run = pattern_of<off, 1>});

const Operation kJux(kFamily, {.signature = "jux f:fn p:pattern -> pattern",
                               .help = "The pattern on the left, and what f makes of it on the right.",
                               .example = "(jux rev (sound #\"bd hh sn cp\"))",
                               .run = pattern_of<jux>});

const Operation kJuxBy(kFamily, {.signature = "jux-by width:pattern f:fn p:pattern -> pattern",
                                 .help = "As `jux`, with a width from 0 to 1.",
                                 .example = "(jux-by 0.5 rev (sound #\"bd hh sn cp\"))",
                                 .run = pattern_of<jux_by, 1>});

const Operation kStutWith(kFamily,
                          {.signature = "stut-with layers:pattern cycles:pattern f:fn p:pattern -> pattern",
                           .help = "Layers, each of which is the one before, delayed and passed through f.",
                           .example = "(stut-with 3 1/8 (fn (p) (pat-add-left p 7)) #\"0 3\")",
                           .run = pattern_of<stut_with, 2>});

const Operation kStut(
    kFamily, {.signature = "stut layers:pattern feedback:pattern cycles:pattern p:pattern -> pattern",
              .help = "Echoes, each with the `gain` of the one before times the feedback.",
              .example = "(stut 4 0.8 1/8 (sound #\"cp\"))",
              .run = pattern_of<stut, 3>});

}  // namespace
}  // namespace runnel::ops::patterns
