#include "server/ops/patterns/euclid.hpp"

namespace runnel::ops::patterns {
namespace {

constexpr std::int64_t kMostSteps = 1 << 16;

/// Several copies of one run of pulses and gaps.
struct Groups {
  std::int64_t count;
  Vector<bool> run;
};

/// Bjorklund's algorithm: the groups left over are dealt out behind the others until one kind runs out.
Vector<bool> spread(std::int64_t pulses, std::int64_t steps) {
  Groups front{pulses, {}};
  Groups back{std::max<std::int64_t>(steps - pulses, 0), {}};
  front.run.push_back(true);
  back.run.push_back(false);
  while (std::min(front.count, back.count) > 1 && spend(std::ssize(front.run) / 16 + 1)) {
    Groups left_over = front.count > back.count ? Groups{front.count - back.count, front.run}
                                                : Groups{back.count - front.count, back.run};
    for (const bool pulse : back.run) front.run.push_back(pulse);
    front.count = std::min(front.count, back.count);
    back = std::move(left_over);
  }
  Vector<bool> rhythm;
  for (const Groups* groups : {&front, &back}) {
    for (std::int64_t i = 0; i < groups->count; ++i) {
      for (const bool pulse : groups->run) rhythm.push_back(pulse);
    }
  }
  return rhythm;
}

Pat euclid(const Given& given) { return euclidean(given.whole(0), given.whole(1), 0, given.subject(), {}); }
Pat euclid_inv(const Given& given) {
  return euclidean(given.whole(0), given.whole(1), 0, {}, given.subject());
}
Pat euclid_full(const Given& given) {
  return euclidean(given.whole(0), given.whole(1), 0, given.pattern(2), given.subject());
}

const Operation kEuclid(kFamily,
                        {.signature = "euclid pulses:pattern steps:pattern p:pattern -> pattern",
                         .help = "A cycle of p on each of some pulses, spread evenly over the steps.",
                         .example = "(euclid 3 8 #\"bd\")",
                         .run = pattern_of<euclid, 2>});

const Operation kEuclidInv(kFamily,
                           {.signature = "euclid-inv pulses:pattern steps:pattern p:pattern -> pattern",
                            .help = "A cycle of p on each step that `euclid` leaves empty.",
                            .example = "(euclid-inv 3 8 #\"hh\")",
                            .run = pattern_of<euclid_inv, 2>});

const Operation kEuclidOff(
    kFamily, {.signature = "euclid-off pulses:pattern steps:pattern rotation:pattern p:pattern -> pattern",
              .help = "As `euclid`, turned left by some steps.",
              .example = "(euclid-off 3 8 2 #\"bd\")",
              .run = pattern_of<euclid_off, 3>});

const Operation kEuclidFull(
    kFamily, {.signature = "euclid-full pulses:pattern steps:pattern on:pattern off:pattern -> pattern",
              .help = "As `euclid`, with a second pattern on the empty steps.",
              .example = "(euclid-full 3 8 #\"bd\" #\"hh\")",
              .run = pattern_of<euclid_full, 2>});

}  // namespace

Pat euclidean(std::int64_t pulses, std::int64_t steps, std::int64_t rotation, const Pat& on, const Pat& off) {
  if (std::max(steps, std::abs(pulses)) > kMostSteps)
    fail("a Euclidean rhythm may have ", kMostSteps, " steps, but got ", pulses, " in ", steps);
  if (steps <= 0 || failed()) return silence();
  Vector<Step> rhythm;
  for (const bool pulse : spread(std::abs(pulses), steps))
    rhythm.push_back({1, pulse == (pulses >= 0) ? on : off});
  return late({-rotation, steps}, sequence(rhythm));
}

Pat euclid_off(const Given& given) {
  return euclidean(given.whole(0), given.whole(1), given.whole(2), given.subject(), {});
}

Pat euclid_booleans(const Given& given) {
  const Pat pulses = euclidean(given.whole(0), given.whole(1), 0, pure(1.0), pure(0.0));
  const Combine agree = [](const Value& pulse, const Value& value, const Value& /*extra*/) {
    return Value::boolean(pulse.truthy() == truth_in(value));
  };
  return late(-Time(given.whole(2)) / given.whole(1),
              paired(Structure::kBoth, pulses, given.subject(), agree));
}

}  // namespace runnel::ops::patterns
