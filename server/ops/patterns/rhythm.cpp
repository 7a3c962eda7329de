// Operations that give values another rhythm.
#include "server/ops/patterns/lifting.hpp"

namespace runnel::ops::patterns {
namespace {

Pat structured(const Given& given) { return restructured(given.pattern(0), given.subject()); }
Pat mask(const Given& given) { return masked(given.pattern(0), given.subject()); }
Pat segment(const Given& given) { return segmented(given.time(0), given.subject()); }

Pat inverted(const Given& given) {
  return mapped(given.subject()->as_booleans(),
                [](const Value& value) { return Value::boolean(!truth_in(value)); });
}

/// Squeezes a cycle of `rhythm` into each event, which keeps its value.
Pat subdivided(const Pat& pattern, const Pat& rhythm) {
  return make_pattern(pattern->sampled, [=](const Span& span, Events& out) {
    for (const Event& event : pattern->query(span)) {
      const std::size_t first = out.size();
      query_joined(Join::kSqueeze, event, *rhythm, out);
      for (std::size_t i = first; i < out.size(); ++i) out[i].value = event.value;
    }
  });
}

Pat ply(const Given& given) { return subdivided(given.subject(), fast(given.time(0), pure(1.0))); }

Pat pressed(Time share, const Pat& pattern) {
  if (share < 0 || share >= 1) return silence();
  return subdivided(pattern, sequence(std::array{Step{share, {}}, Step{1 - share, pure(1.0)}}));
}
Pat press(const Given& given) { return pressed({1, 2}, given.subject()); }
Pat press_by(const Given& given) { return pressed(given.time(0), given.subject()); }

/// Joins the fragments of each event that a pattern has cut, in events that are in order of time.
void mend(Events& events) {
  Events mended;
  for (Event& event : events) {
    const auto is_before = [&](const Event& other) {
      return other.whole == event.whole && other.part.end == event.part.begin &&
             equal(other.value, event.value);
    };
    const bool is_cut = event.discrete && !event.has_onset() && spend(std::ssize(mended) / 8);
    Event* before = is_cut ? std::ranges::find_if(mended, is_before) : mended.end();
    if (before != mended.end()) {
      before->part.end = event.part.end;
    } else {
      mended.push_back(std::move(event));
    }
  }
  events.swap(mended);
}

Pat rot(const Given& given) {
  const Pat pattern = given.subject();
  return make_cyclic(false,
                     [pattern, by = given.whole(0)](std::int64_t cycle, const Span& piece, Events& out) {
                       Events events = pattern->query({cycle, Time(cycle) + 1});
                       sort_by_time(events);
                       mend(events);
                       const std::int64_t count = std::ssize(events);
                       // As in Tidal, turning right by more than all the events turns nothing.
                       const std::int64_t shift = by >= 0 ? by : std::max<std::int64_t>(count + by, 0);
                       for (std::int64_t i = 0; i < count; ++i) {
                         Event event = events[i];
                         event.value = events[(i + shift) % count].value;
                         if (narrow(event.part, piece)) out.push_back(std::move(event));
                       }
                     });
}

Pat bite(const Given& given) {
  const std::int64_t count = given.whole(0);
  if (count <= 0) return silence();
  const Pat pattern = given.subject();
  return bound(Join::kSqueeze, given.pattern(1), pattern->sampled, [=](const Value& index) {
    const std::int64_t part = modulo(whole_in(index), count);
    return zoom({{part, count}, {part + 1, count}}, pattern);
  });
}

const Operation kStruct(kFamily,
                        {.signature = "struct booleans:pattern p:pattern -> pattern",
                         .help = "The values of p in the rhythm of the true events; `0` and `f` are false.",
                         .example = "(struct #\"t(3,8)\" #\"bd sn\")",
                         .run = pattern_of<structured>});

const Operation kMask(kFamily, {.signature = "mask booleans:pattern p:pattern -> pattern",
                                .help = "The pattern while the first is true, and silence otherwise.",
                                .example = "(mask #\"1 <0 1>\" #\"hh*8\")",
                                .run = pattern_of<mask>});

const Operation kInv(kFamily, {.signature = "inv booleans:pattern -> pattern",
                               .help = "True for false, and false for true.",
                               .example = "(struct (inv #\"t(3,8)\") #\"hh\")",
                               .run = pattern_of<inverted>});

const Operation kSegment(kFamily,
                         {.signature = "segment steps:pattern p:pattern -> pattern",
                          .help = "So many events a cycle, with the value that p has as each begins.",
                          .example = "(segment 8 (sine-signal))",
                          .run = pattern_of<segment, 1>});

const Operation kPly(kFamily, {.signature = "ply times:pattern p:pattern -> pattern",
                               .help = "Each event several times within its own span.",
                               .example = "(ply 2 #\"bd hh sn cp\")",
                               .run = pattern_of<ply, 1>});

const Operation kPress(kFamily, {.signature = "press p:pattern -> pattern",
                                 .help = "Each event in the second half of its span.",
                                 .example = "(press #\"bd hh sn cp\")",
                                 .run = pattern_of<press>});

const Operation kPressBy(kFamily, {.signature = "press-by share:pattern p:pattern -> pattern",
                                   .help = "Each event begun a share of its span later.",
                                   .example = "(press-by 1/3 #\"bd hh sn cp\")",
                                   .run = pattern_of<press_by, 1>});

const Operation kRot(kFamily, {.signature = "rot places:pattern p:pattern -> pattern",
                               .help = "Moves the values of each cycle left, and keeps the rhythm.",
                               .example = "(rot 1 #\"bd ~ sn cp\")",
                               .run = pattern_of<rot, 1>});

const Operation kBite(kFamily, {.signature = "bite parts:pattern indices:pattern p:pattern -> pattern",
                                .help = "Cuts each cycle into parts, and plays those that the indices name.",
                                .example = "(bite 4 #\"0 2*2 1\" #\"bd hh sn cp\")",
                                .run = pattern_of<bite, 1>});

}  // namespace
}  // namespace runnel::ops::patterns
