// Making patterns, putting them together, and looking at them.
#include "server/ops/patterns/lifting.hpp"

namespace runnel::ops::patterns {
namespace {

Pat once_a_cycle(const Given& given) { return pure(given[0]); }
Pat nothing(const Given& /*given*/) { return silence(); }
Pat stacked(const Given& given) { return stack(given.patterns()); }
Pat in_turn(const Given& given) { return cat(given.patterns()); }

Pat in_one_cycle(const Given& given) {
  Vector<Step> steps;
  for (const Pat& pattern : given.patterns()) steps.push_back({1, pattern});
  return sequence(steps);
}

/// The [number pattern] pairs of a call, which may also come as one list.
Vector<Step> steps_of(const Given& given) {
  const bool gathered = given.size() == 1 && !given[0].items().empty() && given[0].items()[0].has_items();
  Vector<Step> steps;
  for (const Value& pair : gathered ? given[0].items() : Arguments(given)) {
    if (!pair.has_items() || pair.items().size() != 2) fail("expected [number pattern], but got ", pair);
    if (failed()) break;
    steps.push_back({time_in(pair.items()[0]), to_pattern(pair.items()[1])});
  }
  return steps;
}

Pat weighted(const Given& given) { return sequence(steps_of(given)); }

Pat arranged(const Given& given) {
  Vector<Step> sections = steps_of(given);
  Time cycles = 0;
  for (Step& section : sections) {
    section.pattern = fast(section.weight, section.pattern);
    cycles = cycles + section.weight;
  }
  return slow(cycles, sequence(sections));
}

Pat run(const Given& given) {
  const auto up_to = [](const Value& count) { return counting(0, 1, (time_in(count) + Time(1, 2)).cycle()); };
  return given[0].is(Kind::kPattern) ? bound(Join::kBoth, given.pattern(0), false, up_to) : up_to(given[0]);
}

Pat picked(const Given& given) {
  if (given[0].items().empty()) return silence();
  return bound(Join::kInner, given.subject(), true, [list = given[0]](const Value& index) {
    return to_pattern(list.items()[modulo(whole_in(index), std::ssize(list.items()))]);
  });
}

Value query_span(const Call& call) {
  const Span span{time_in(call[0]), time_in(call[1])};
  if (span.end < span.begin)
    fail("query expected `to` not to lie before `from`, but got ", call[0], " and ", call[1]);
  return describe(to_pattern(call[2])->query(span));
}

const Operation kPure(
    kFamily, {.signature = "pure value:any -> pattern",
              .help = "One event a cycle. Where a pattern is expected, any other value stands for this.",
              .example = "(pure 440)",
              .run = pattern_of<once_a_cycle>});

const Operation kSilence(kFamily, {.signature = "silence -> pattern",
                                   .help = "The pattern without events.",
                                   .example = "(cat #\"bd sn\" (silence))",
                                   .run = pattern_of<nothing>});

const Operation kStack(kFamily, {.signature = "stack layers:pattern... -> pattern",
                                 .help = "The patterns at the same time.",
                                 .example = "(stack #\"bd sn\" #\"hh*8\")",
                                 .run = pattern_of<stacked>});

const Operation kCat(kFamily, {.signature = "cat turns:pattern... -> pattern",
                               .help = "One pattern in each cycle, in turn.",
                               .example = "(cat #\"bd sn\" #\"hh*4\")",
                               .run = pattern_of<in_turn>});

const Operation kFastcat(kFamily, {.signature = "fastcat steps:pattern... -> pattern",
                                   .help = "A cycle of each pattern, all squeezed into one cycle.",
                                   .example = "(fastcat #\"bd sn\" #\"hh*4\")",
                                   .run = pattern_of<in_one_cycle>});

const Operation kTimecat(kFamily, {.signature = "timecat steps:list... -> pattern",
                                   .help = "As `fastcat`, for [weight pattern] pairs.",
                                   .example = "(timecat [3 #\"bd sn\"] [1 #\"hh*4\"])",
                                   .run = pattern_of<weighted>});

const Operation kArrangeCycles(
    kFamily, {.signature = "arrange-cycles sections:list... -> pattern",
              .help = "For [cycles pattern] pairs: each pattern for so many cycles, and then round again.",
              .example = "(arrange-cycles [3 #\"bd sn\"] [1 #\"sn*8\"])",
              .run = pattern_of<arranged>});

const Operation kRun(kFamily,
                     {.signature = "run count:pattern -> pattern",
                      .help = "The numbers from 0 up to, but not including, the count in each cycle.",
                      .example = "(run 8)",
                      .run = pattern_of<run>});

const Operation kPickPattern(kFamily,
                             {.signature = "pick-pattern choices:list indices:pattern -> pattern",
                              .help = "Plays whichever of the patterns the indices name, counted from 0.",
                              .example = "(pick-pattern [#\"bd*4\" #\"sn*8\"] #\"0 <0 1>\")",
                              .run = pattern_of<picked>});

const Operation kQuery(
    kFamily,
    {.signature = "query from:number to:number p:pattern -> list",
     .help = "The events between two times in cycles, as {whole part value}; a signal has no `whole`.",
     .example = "(query 0 1 #\"bd [sn cp]\")",
     .run = query_span});

}  // namespace
}  // namespace runnel::ops::patterns
