// Continuous patterns, which have a value at every moment.
#include <numbers>

#include "server/ops/patterns/chance.hpp"

namespace runnel::ops::patterns {
namespace {

double sine_wave(double phase) { return 0.5 + 0.5 * std::sin(2 * std::numbers::pi * phase); }
double cosine_wave(double phase) { return 0.5 + 0.5 * std::cos(2 * std::numbers::pi * phase); }
double saw_wave(double phase) { return phase; }
double falling_saw_wave(double phase) { return 1 - phase; }
double triangle_wave(double phase) { return 1 - std::abs(2 * phase - 1); }
double square_wave(double phase) { return phase < 0.5 ? 0 : 1; }

template <double (*kWave)(double)>
Pat wave(const Given& /*given*/) {
  return signal([](Time time) { return kWave(time.phase().number()); });
}

Pat clock(const Given& /*given*/) {
  return signal([](Time time) { return time.number(); });
}

// So that the events which `degrade` leaves do not all have high values.
constexpr std::uint64_t kSignalSalt = 0x7369676e616c;

Pat uniform(const Given& /*given*/) {
  return signal([](Time time) { return chance_at(time, kSignalSalt); });
}

Pat perlin(const Given& /*given*/) {
  return signal([](Time time) {
    const double x = time.phase().number();
    const double eased = x * x * x * (10 + x * (6 * x - 15));
    return std::lerp(chance_at(time.cycle(), kSignalSalt), chance_at(Time(time.cycle()) + 1, kSignalSalt),
                     eased);
  });
}

Pat whole_numbers(const Given& given) {
  return signal(
      [count = given.number(0)](Time time) { return std::floor(chance_at(time, kSignalSalt) * count); });
}

Pat choices(const Given& given) {
  if (given[0].items().empty()) return silence();
  return signal([list = given[0]](Time time) {
    const auto count = static_cast<double>(list.items().size());
    return list.items()[static_cast<std::size_t>(chance_at(time, kSignalSalt) * count)];
  });
}

Value linear(const Value& ends, const Value& value, const Value& /*extra*/) {
  const double low = number_in(ends.items()[0]);
  return low + number_in(value) * (number_in(ends.items()[1]) - low);
}

Value exponential(const Value& ends, const Value& value, const Value& /*extra*/) {
  const double low = number_in(ends.items()[0]);
  const double high = number_in(ends.items()[1]);
  if (!(low * high > 0)) fail("range-exp expected two ends of the same sign, but got ", low, " and ", high);
  return failed() ? 0 : low * std::pow(high / low, number_in(value));
}

template <Combine kScale>
Pat ranged(const Given& given) {
  if (given[0].is_numeric() && given[1].is_numeric()) {
    const Value ends = List::of(given.first(2));
    return mapped(given.subject(), [ends](const Value& value) { return kScale(ends, value, {}); });
  }
  const Combine pair = [](const Value& low, const Value& high, const Value& /*extra*/) -> Value {
    return List::of({low, high});
  };
  // The ends are read where an event of the subject begins, so either may be a signal.
  return paired(Structure::kRight, paired(Structure::kBoth, given.pattern(0), given.pattern(1), pair),
                given.subject(), kScale);
}

const Operation kSineSignal(kFamily,
                            {.signature = "sine-signal -> pattern",
                             .help = "A sine between 0 and 1, once a cycle; it starts at 0.5, rising.",
                             .example = "(segment 8 (sine-signal))",
                             .run = pattern_of<wave<sine_wave>>});

const Operation kCosineSignal(kFamily, {.signature = "cosine-signal -> pattern",
                                        .help = "A cosine between 0 and 1, once a cycle; it starts at 1.",
                                        .example = "(segment 8 (cosine-signal))",
                                        .run = pattern_of<wave<cosine_wave>>});

const Operation kSawSignal(kFamily, {.signature = "saw-signal -> pattern",
                                     .help = "Rises from 0 to 1 in each cycle.",
                                     .example = "(segment 8 (saw-signal))",
                                     .run = pattern_of<wave<saw_wave>>});

const Operation kIsawSignal(kFamily, {.signature = "isaw-signal -> pattern",
                                      .help = "Falls from 1 to 0 in each cycle.",
                                      .example = "(segment 8 (isaw-signal))",
                                      .run = pattern_of<wave<falling_saw_wave>>});

const Operation kTriSignal(kFamily, {.signature = "tri-signal -> pattern",
                                     .help = "Rises from 0 to 1 and falls again in each cycle.",
                                     .example = "(segment 8 (tri-signal))",
                                     .run = pattern_of<wave<triangle_wave>>});

const Operation kSquareSignal(kFamily, {.signature = "square-signal -> pattern",
                                        .help = "0 in the first half of each cycle, and 1 in the second.",
                                        .example = "(segment 8 (square-signal))",
                                        .run = pattern_of<wave<square_wave>>});

const Operation kTimeSignal(kFamily, {.signature = "time-signal -> pattern",
                                      .help = "The time in cycles.",
                                      .example = "(segment 8 (time-signal))",
                                      .run = pattern_of<clock>});

const Operation kRandSignal(
    kFamily,
    {.signature = "rand-signal -> pattern",
     .help = "A number from 0 to 1 by chance, which is the same whenever the same time is asked for.",
     .example = "(segment 8 (rand-signal))",
     .run = pattern_of<uniform>});

const Operation kPerlinSignal(kFamily,
                              {.signature = "perlin-signal -> pattern",
                               .help = "Drifts smoothly between 0 and 1, to a new value on each cycle.",
                               .example = "(segment 8 (perlin-signal))",
                               .run = pattern_of<perlin>});

const Operation kIrand(
    kFamily, {.signature = "irand count:pattern -> pattern",
              .help = "A signal of whole numbers by chance, from 0 up to, but not including, the count.",
              .example = "(segment 8 (irand 5))",
              .run = pattern_of<whole_numbers, 1>});

const Operation kChooseSignal(kFamily, {.signature = "choose-signal choices:list -> pattern",
                                        .help = "A signal of items of the list, by chance.",
                                        .example = "(segment 8 (choose-signal [0 3 7]))",
                                        .run = pattern_of<choices>});

const Operation kRange(kFamily, {.signature = "range low:pattern high:pattern p:pattern -> pattern",
                                 .help = "Scales values from between 0 and 1 to between two ends.",
                                 .example = "(range 200 2000 (sine-signal))",
                                 .run = pattern_of<ranged<linear>>});

const Operation kRangeExp(kFamily, {.signature = "range-exp low:pattern high:pattern p:pattern -> pattern",
                                    .help = "As `range`, in equal ratios, as suits frequencies.",
                                    .example = "(range-exp 200 2000 (saw-signal))",
                                    .run = pattern_of<ranged<exponential>>});

}  // namespace
}  // namespace runnel::ops::patterns
