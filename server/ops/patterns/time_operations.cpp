// Operations that move events in time.
#include "server/ops/patterns/lifting.hpp"

namespace runnel::ops::patterns {
namespace {

Pat faster(const Given& given) { return fast(given.time(0), given.subject()); }
Pat slower(const Given& given) { return slow(given.time(0), given.subject()); }
Pat earlier(const Given& given) { return late(-given.time(0), given.subject()); }
Pat later(const Given& given) { return late(given.time(0), given.subject()); }
Pat reversed(const Given& given) { return rev(given.subject()); }
Pat zoomed(const Given& given) { return zoom({given.time(0), given.time(1)}, given.subject()); }

Pat palindrome(const Given& given) {
  Vector<Pat> turns;
  turns.push_back(given.subject());
  turns.push_back(rev(given.subject()));
  return cat(std::move(turns));
}

Pat compress(const Span& window, const Pat& pattern) {
  if (window.begin < 0 || window.end > 1 || window.end <= window.begin) return silence();
  return sequence(
      std::array{Step{window.begin, {}}, Step{window.width(), pattern}, Step{1 - window.end, {}}});
}
Pat compressed(const Given& given) { return compress({given.time(0), given.time(1)}, given.subject()); }
Pat fast_gap(const Given& given) {
  return compress({0, std::min<Time>(inverse(given.time(0)), 1)}, given.subject());
}

Pat linger(const Given& given) {
  const Time share = given.time(0);
  if (share < 0) return slow(-share, zoom({1 + share, 1}, given.subject()));
  return slow(share, zoom({0, share}, given.subject()));
}

Pat truncated(const Given& given) {
  return compress({0, given.time(0)}, zoom({0, given.time(0)}, given.subject()));
}

/// Plays each cycle of the subject `count` times, starting `kStep` parts further in each time.
template <int kStep>
Pat iterated(const Given& given) {
  const std::int64_t count = given.whole(0);
  if (count <= 0) return silence();
  const Pat pattern = given.subject();
  return make_cyclic(pattern->sampled, [=](std::int64_t cycle, const Span& piece, Events& out) {
    const Time shift(kStep * modulo(cycle, count), count);
    query_as_cycle(*pattern, shift + quotient(cycle, count), cycle, piece, out);
  });
}

Pat inside(const Given& given) {
  return fast(given.time(0), given.changed(slow(given.time(0), given.subject())));
}
Pat outside(const Given& given) {
  return slow(given.time(0), given.changed(fast(given.time(0), given.subject())));
}

/// For the slices, the delay and the subject.
Pat swung(const Given& given) {
  const Pat slices = slow(given.time(0), given.subject());
  return fast(given.time(0), within({{1, 2}, 1}, lift(later, 1, {given[1], slices}), slices));
}
Pat swing_by(const Given& given) { return lift(swung, 1, {given[1], given[0], given[2]}); }
Pat swing(const Given& given) { return lift(swung, 1, {given[0], 1.0 / 3, given[1]}); }

Pat ribbon(const Given& given) {
  const Time cycles = given.time(1);
  const Pat pattern = fast(cycles, late(-given.time(0), given.subject()));
  return slow(cycles,
              make_cyclic(pattern->sampled, [pattern](std::int64_t cycle, const Span& piece, Events& out) {
                query_as_cycle(*pattern, 0, cycle, piece, out);
              }));
}

const Operation kFast(kFamily, {.signature = "fast rate:pattern p:pattern -> pattern",
                                .help = "So many times as fast; a negative rate also reverses it.",
                                .example = "(fast 2 #\"bd hh sn cp\")",
                                .run = pattern_of<faster, 1>});

const Operation kSlow(kFamily, {.signature = "slow factor:pattern p:pattern -> pattern",
                                .help = "So many times as slow.",
                                .example = "(slow #\"<1 2>\" #\"bd hh sn cp\")",
                                .run = pattern_of<slower, 1>});

const Operation kEarly(kFamily, {.signature = "early cycles:pattern p:pattern -> pattern",
                                 .help = "Moved earlier by some cycles.",
                                 .example = "(early 1/4 #\"bd hh sn cp\")",
                                 .run = pattern_of<earlier, 1>});

const Operation kLate(kFamily, {.signature = "late cycles:pattern p:pattern -> pattern",
                                .help = "Moved later by some cycles.",
                                .example = "(late 1/8 #\"bd hh sn cp\")",
                                .run = pattern_of<later, 1>});

const Operation kRev(kFamily, {.signature = "rev p:pattern -> pattern",
                               .help = "Each cycle backwards.",
                               .example = "(rev #\"bd hh sn cp\")",
                               .run = pattern_of<reversed>});

const Operation kPalindrome(kFamily, {.signature = "palindrome p:pattern -> pattern",
                                      .help = "Each cycle forwards and then backwards.",
                                      .example = "(palindrome #\"bd hh sn cp\")",
                                      .run = pattern_of<palindrome>});

const Operation kZoom(kFamily, {.signature = "zoom from:pattern to:pattern p:pattern -> pattern",
                                .help = "A part of each cycle, stretched over the whole cycle.",
                                .example = "(zoom 1/4 3/4 #\"bd hh sn cp\")",
                                .run = pattern_of<zoomed, 2>});

const Operation kCompress(kFamily, {.signature = "compress from:pattern to:pattern p:pattern -> pattern",
                                    .help = "Each cycle squeezed into a part of the cycle.",
                                    .example = "(compress 0 3/4 #\"bd hh sn cp\")",
                                    .run = pattern_of<compressed, 2>});

const Operation kFastGap(kFamily, {.signature = "fast-gap rate:pattern p:pattern -> pattern",
                                   .help = "Each cycle so many times as fast, followed by silence.",
                                   .example = "(fast-gap 2 #\"bd hh sn cp\")",
                                   .run = pattern_of<fast_gap, 1>});

const Operation kLinger(kFamily,
                        {.signature = "linger share:pattern p:pattern -> pattern",
                         .help = "Repeats the first share of each cycle; a negative share takes the last.",
                         .example = "(linger 1/2 #\"bd hh sn cp\")",
                         .run = pattern_of<linger, 1>});

const Operation kTrunc(kFamily, {.signature = "trunc share:pattern p:pattern -> pattern",
                                 .help = "The first share of each cycle, followed by silence.",
                                 .example = "(trunc 3/4 #\"bd hh sn cp\")",
                                 .run = pattern_of<truncated, 1>});

const Operation kIter(kFamily, {.signature = "iter parts:pattern p:pattern -> pattern",
                                .help = "Begins one part further in on each cycle.",
                                .example = "(iter 4 #\"bd hh sn cp\")",
                                .run = pattern_of<iterated<1>, 1>});

const Operation kIterBack(kFamily, {.signature = "iter-back parts:pattern p:pattern -> pattern",
                                    .help = "Begins one part further back on each cycle.",
                                    .example = "(iter-back 4 #\"bd hh sn cp\")",
                                    .run = pattern_of<iterated<-1>, 1>});

const Operation kRepeatCycles(kFamily, {.signature = "repeat-cycles times:pattern p:pattern -> pattern",
                                        .help = "Plays each cycle several times.",
                                        .example = "(repeat-cycles 2 #\"bd <sn cp>\")",
                                        .run = pattern_of<iterated<0>, 1>});

const Operation kRibbon(kFamily, {.signature = "ribbon from:pattern cycles:pattern p:pattern -> pattern",
                                  .help = "Loops some cycles of a pattern, which makes a riff of chance.",
                                  .example = "(ribbon 12 2 #\"hh*16?\")",
                                  .run = pattern_of<ribbon, 2>});

const Operation kInside(kFamily, {.signature = "inside parts:pattern f:fn p:pattern -> pattern",
                                  .help = "Applies f as if each part of the cycle were a cycle.",
                                  .example = "(inside 2 rev #\"bd hh sn cp\")",
                                  .run = pattern_of<inside, 1>});

const Operation kOutside(kFamily, {.signature = "outside cycles:pattern f:fn p:pattern -> pattern",
                                   .help = "Applies f as if so many cycles were one.",
                                   .example = "(outside 2 rev #\"<bd sn> hh\")",
                                   .run = pattern_of<outside, 1>});

const Operation kSwingBy(kFamily, {.signature = "swing-by amount:pattern slices:pattern p:pattern -> pattern",
                                   .help = "Delays the second half of each slice by an amount of the slice.",
                                   .example = "(swing-by 1/6 4 #\"hh*8\")",
                                   .run = pattern_of<swing_by>});

const Operation kSwing(kFamily, {.signature = "swing slices:pattern p:pattern -> pattern",
                                 .help = "As `swing-by` 1/3.",
                                 .example = "(swing 4 #\"hh*8\")",
                                 .run = pattern_of<swing>});

}  // namespace
}  // namespace runnel::ops::patterns
