// The functor, the applicative and the binds, for a piece's own functions.
#include "server/ops/patterns/lifting.hpp"

namespace runnel::ops::patterns {
namespace {

Pat map_values(const Given& given) {
  return mapped(given.subject(), [f = given[0]](const Value& value) { return f.as<Function>()(value); });
}

Pat filter_values(const Given& given) {
  return filtered(given.subject(),
                  [f = given[0]](const Event& event) { return f.as<Function>()(event.value).truthy(); });
}

template <Structure kStructure>
Pat zipped(const Given& given) {
  const Combine call = [](const Value& left, const Value& right, const Value& f) {
    return f.as<Function>()(left, right);
  };
  return paired(kStructure, given.pattern(1), given.pattern(2), call, given[0]);
}

template <Join kJoin>
Pat bind(const Given& given) {
  return bound(kJoin, given.subject(), true,
               [f = given[0]](const Value& value) { return to_pattern(f.as<Function>()(value)); });
}

const Operation kPatMap(kFamily, {.signature = "pat-map f:fn p:pattern -> pattern",
                                  .help = "Passes each value through f.",
                                  .example = "(pat-map (fn (x) (* x x)) #\"1 2 3\")",
                                  .run = pattern_of<map_values>});

const Operation kPatFilter(kFamily, {.signature = "pat-filter f:fn p:pattern -> pattern",
                                     .help = "Keeps the events for whose value f holds.",
                                     .example = "(pat-filter (fn (x) (> x 1)) #\"1 2 3\")",
                                     .run = pattern_of<filter_values>});

const Operation kPatZip(kFamily, {.signature = "pat-zip f:fn p:pattern q:pattern -> pattern",
                                  .help = "f of the two values wherever events meet, in the rhythm of both.",
                                  .example = "(pat-zip max #\"1 5\" #\"2 3 4\")",
                                  .run = pattern_of<zipped<Structure::kBoth>>});

const Operation kPatZipLeft(kFamily, {.signature = "pat-zip-left f:fn p:pattern q:pattern -> pattern",
                                      .help = "As `pat-zip`, in the rhythm of p.",
                                      .example = "(pat-zip-left max #\"1 5\" #\"2 3 4\")",
                                      .run = pattern_of<zipped<Structure::kLeft>>});

const Operation kPatZipRight(kFamily, {.signature = "pat-zip-right f:fn p:pattern q:pattern -> pattern",
                                       .help = "As `pat-zip`, in the rhythm of q.",
                                       .example = "(pat-zip-right max #\"1 5\" #\"2 3 4\")",
                                       .run = pattern_of<zipped<Structure::kRight>>});

const Operation kPatBind(kFamily,
                         {.signature = "pat-bind f:fn p:pattern -> pattern",
                          .help = "Plays the pattern that f gives for each value, in the rhythm of both.",
                          .example = "(pat-bind (fn (x) (run x)) #\"2 3\")",
                          .run = pattern_of<bind<Join::kBoth>>});

const Operation kInnerBind(kFamily,
                           {.signature = "inner-bind f:fn p:pattern -> pattern",
                            .help = "Plays the pattern that f gives for each value, in its own rhythm.",
                            .example = "(inner-bind (fn (x) (fast x #\"hh\")) #\"4 8\")",
                            .run = pattern_of<bind<Join::kInner>>});

const Operation kOuterBind(
    kFamily, {.signature = "outer-bind f:fn p:pattern -> pattern",
              .help = "Reads the pattern that f gives for each value at the onset, in the rhythm of p.",
              .example = "(outer-bind (fn (x) (fast x (saw-signal))) #\"1 2 3\")",
              .run = pattern_of<bind<Join::kOuter>>});

const Operation kSqueezeBind(
    kFamily, {.signature = "squeeze-bind f:fn p:pattern -> pattern",
              .help = "Squeezes a cycle of the pattern that f gives for each value into its event.",
              .example = "(squeeze-bind (fn (x) (+ x #\"0 4 7\")) #\"0 12\")",
              .run = pattern_of<bind<Join::kSqueeze>>});

}  // namespace
}  // namespace runnel::ops::patterns
