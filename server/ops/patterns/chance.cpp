#include "server/ops/patterns/chance.hpp"

#include "server/ops/patterns/overloads.hpp"

namespace runnel::ops::patterns {
namespace {

// So that choosing cycles or slices does not go hand in hand with dropping the events that begin them.
constexpr std::uint64_t kCycleSalt = 0x6379636c65;
constexpr std::uint64_t kSliceSalt = 0x736c696365;

std::uint64_t seed_at(Time time, std::uint64_t salt) {
  const Fraction exact = time.lowest();
  return hash_pair(hash_pair(salt, static_cast<std::uint64_t>(exact.numerator)),
                   static_cast<std::uint64_t>(exact.denominator));
}

Pat degrade(const Given& given) { return degraded(0.5, given.subject()); }

/// As `degraded`, where the chance may be a pattern, which is read at each event's onset.
Pat degraded_by(const Value& chance, const Pat& pattern, bool opposite) {
  const Pat varying = if_varying(chance);
  if (!varying) return degraded(number_in(chance), pattern, 0, opposite);
  return make_pattern(pattern->sampled, [=](const Span& span, Events& out) {
    query_if(*pattern, span, out, [&](const Event& event) {
      const Events chances = varying->query({event.whole.begin, event.whole.begin});
      return (!chances.empty() && chance_at(event.whole.begin) < number_in(chances[0].value)) == opposite;
    });
  });
}

Pat sometimes_with(const Value& chance, const Given& given) {
  return overlay(degraded_by(chance, given.subject(), false),
                 given.changed(degraded_by(chance, given.subject(), true)));
}
Pat sometimes_by(const Given& given) { return sometimes_with(given[0], given); }
template <int kPercent>
Pat sometimes(const Given& given) {
  return sometimes_with(kPercent / 100.0, given);
}

Pat some_cycles_with(double chance, const Given& given) {
  return in_cycles([chance](std::int64_t cycle) { return chance_at(cycle, kCycleSalt) < chance; },
                   given.changed(), given.subject());
}
Pat some_cycles_by(const Given& given) { return some_cycles_with(given.number(0), given); }
Pat some_cycles(const Given& given) { return some_cycles_with(0.5, given); }

Pat randcat(const Given& given) { return chosen_each_cycle(given.patterns()); }

/// Cuts each cycle into `count` slices, and plays slice `pick(cycle, place)` of it in each place.
template <class Pick>
Pat rearranged(std::int64_t count, const Pat& pattern, Pick pick) {
  if (count <= 0) return silence();
  const Pat slices = slow(count, pattern);
  return fast(count, make_cyclic(pattern->sampled, [=](std::int64_t step, const Span& piece, Events& out) {
                const std::int64_t place = modulo(step, count);
                query_as_cycle(*slices, Time(step) - place + pick(quotient(step, count), place), step, piece,
                               out);
              }));
}

Pat scramble_slices(const Given& given) {
  const std::int64_t count = given.whole(0);
  return rearranged(count, given.subject(), [count](std::int64_t cycle, std::int64_t place) {
    return static_cast<std::int64_t>(Random(seed_at(cycle, kSliceSalt + place)).below(count));
  });
}

Pat shuffle_slices(const Given& given) {
  const std::int64_t count = given.whole(0);
  return rearranged(count, given.subject(), [count](std::int64_t cycle, std::int64_t place) {
    // Follows one item through the swaps of a shuffle, which needs no list.
    Random random(seed_at(cycle, kSliceSalt));
    for (std::int64_t last = count - 1; last > 0 && (last % 16 != 0 || spend()); --last) {
      const auto other = static_cast<std::int64_t>(random.below(last + 1));
      place = place == last ? other : place == other ? last : place;
    }
    return place;
  });
}

template <bool kOpposite>
Pat degrade_by_pattern(const Given& given) {
  return degraded_by(given[0], given.subject(), kOpposite);
}

const Operation kDegradeBy(kFamily, {.signature = "degrade-by chance:pattern p:pattern -> pattern",
                                     .help = "Drops each event with a chance from 0 to 1.",
                                     .example = "(degrade-by 0.3 #\"hh*16\")",
                                     .run = pattern_of<degrade_by_pattern<false>>});

const Operation kUndegradeBy(kFamily, {.signature = "undegrade-by chance:pattern p:pattern -> pattern",
                                       .help = "Keeps just the events that `degrade-by` drops.",
                                       .example = "(undegrade-by 0.3 #\"hh*16\")",
                                       .run = pattern_of<degrade_by_pattern<true>>});

const Operation kDegrade(kFamily, {.signature = "degrade p:pattern -> pattern",
                                   .help = "Drops about half of the events.",
                                   .example = "(degrade #\"hh*16\")",
                                   .run = pattern_of<degrade>});

const Operation kSometimesBy(kFamily, {.signature = "sometimes-by chance:pattern f:fn p:pattern -> pattern",
                                       .help = "Passes each event through f with a chance from 0 to 1.",
                                       .example = "(sometimes-by 0.3 (fn (p) (ply 2 p)) #\"hh*8\")",
                                       .run = pattern_of<sometimes_by>});

const Operation kAlmostAlways(kFamily, {.signature = "almost-always f:fn p:pattern -> pattern",
                                        .help = "Passes about nine events in ten through f.",
                                        .example = "(almost-always (fn (p) (ply 2 p)) #\"hh*8\")",
                                        .run = pattern_of<sometimes<90>>});

const Operation kOften(kFamily, {.signature = "often f:fn p:pattern -> pattern",
                                 .help = "Passes about three events in four through f.",
                                 .example = "(often (fn (p) (ply 2 p)) #\"hh*8\")",
                                 .run = pattern_of<sometimes<75>>});

const Operation kSometimes(kFamily, {.signature = "sometimes f:fn p:pattern -> pattern",
                                     .help = "Passes about half of the events through f.",
                                     .example = "(sometimes (fn (p) (ply 2 p)) #\"hh*8\")",
                                     .run = pattern_of<sometimes<50>>});

const Operation kRarely(kFamily, {.signature = "rarely f:fn p:pattern -> pattern",
                                  .help = "Passes about one event in four through f.",
                                  .example = "(rarely (fn (p) (ply 2 p)) #\"hh*8\")",
                                  .run = pattern_of<sometimes<25>>});

const Operation kAlmostNever(kFamily, {.signature = "almost-never f:fn p:pattern -> pattern",
                                       .help = "Passes about one event in ten through f.",
                                       .example = "(almost-never (fn (p) (ply 2 p)) #\"hh*8\")",
                                       .run = pattern_of<sometimes<10>>});

const Operation kSomeCyclesBy(kFamily,
                              {.signature = "some-cycles-by chance:pattern f:fn p:pattern -> pattern",
                               .help = "Passes each whole cycle through f with a chance from 0 to 1.",
                               .example = "(some-cycles-by 0.3 rev #\"bd hh sn hh\")",
                               .run = pattern_of<some_cycles_by, 1>});

const Operation kSomeCycles(kFamily, {.signature = "some-cycles f:fn p:pattern -> pattern",
                                      .help = "Passes about half of the cycles through f.",
                                      .example = "(some-cycles rev #\"bd hh sn hh\")",
                                      .run = pattern_of<some_cycles>});

const Operation kRandcat(kFamily, {.signature = "randcat choices:pattern... -> pattern",
                                   .help = "One of the patterns in each cycle, chosen by chance.",
                                   .example = "(randcat #\"bd*2\" #\"sn\" #\"hh*4\")",
                                   .run = pattern_of<randcat>});

const Operation kScramble(kFamily,
                          {.signature = "scramble slices:pattern p:pattern -> pattern",
                           .help = "Cuts each cycle into slices and plays any of them in each one's place.",
                           .example = "(scramble 4 #\"bd hh sn cp\")",
                           .run = pattern_of<scramble_slices, 1>});

}  // namespace

double chance_at(Time time, std::uint64_t salt) { return Random(seed_at(time, salt)).unit(); }

Pat degraded(double chance, const Pat& pattern, std::uint64_t salt, bool opposite) {
  return filtered(
      pattern, [=](const Event& event) { return (chance_at(event.whole.begin, salt) < chance) == opposite; });
}

Pat chosen_each_cycle(Vector<Pat> choices, std::uint64_t salt) {
  if (choices.empty()) return silence();
  const bool sampled = any_sampled(choices);
  return make_cyclic(sampled,
                     [salt, all = std::move(choices)](std::int64_t cycle, const Span& piece, Events& out) {
                       all[Random(seed_at(cycle, ~salt)).below(all.size())]->query(piece, out);
                     });
}

Value shuffle_pattern(const Call& call) { return pattern_of<shuffle_slices, 1>(call); }

}  // namespace runnel::ops::patterns
