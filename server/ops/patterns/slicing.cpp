// Cutting sounds up, by the controls `begin` and `end`.
#include "server/ops/patterns/lifting.hpp"
#include "server/ops/patterns/overloads.hpp"

namespace runnel::ops::patterns {
namespace {

const Name kBegin("begin");
const Name kEnd("end");
const Name kSpeed("speed");
const Name kUnit("unit");
const Name kCycles("c");

double number_or(const Record& controls, const Name& name, double fallback) {
  const Value* value = controls.find(name);
  return value == nullptr ? fallback : number_in(*value);
}

/// The controls, narrowed to one of `count` equal slices of what they play.
Ref<Record> slice_of(const Value& value, std::int64_t index, std::int64_t count) {
  const Ref<const Record> controls = as_controls(value);
  const double begin = number_or(*controls, kBegin, 0);
  const double length = number_or(*controls, kEnd, 1) - begin;
  const auto at = [&](std::int64_t edge) { return begin + length * Time(edge, count).number(); };
  return Record::merged(*controls, *Record::of({{kBegin, at(index)}, {kEnd, at(index + 1)}}));
}

Pat chop(const Given& given) {
  const std::int64_t count = given.whole(0);
  const Pat pattern = given.subject();
  const Pat indices = counting(0, 1, count);
  return make_pattern(pattern->sampled, [=](const Span& span, Events& out) {
    for (const Event& event : pattern->query(span)) {
      const std::size_t first = out.size();
      query_joined(Join::kSqueeze, event, *indices, out);
      for (std::size_t i = first; i < out.size(); ++i)
        out[i].value = slice_of(event.value, whole_in(out[i].value), count);
    }
  });
}

Pat striate(const Given& given) {
  const std::int64_t count = given.whole(0);
  if (count <= 0) return silence();
  const Pat pattern = given.subject();
  return fast(count, make_cyclic(pattern->sampled, [=](std::int64_t step, const Span& piece, Events& out) {
                const std::size_t first = out.size();
                query_as_cycle(*pattern, quotient(step, count), step, piece, out);
                for (std::size_t i = first; i < out.size(); ++i)
                  out[i].value = slice_of(out[i].value, modulo(step, count), count);
              }));
}

Pat slice(const Given& given) {
  if (given.whole(0) <= 0) return silence();
  const Combine cut = [](const Value& index, const Value& value, const Value& slices) -> Value {
    const std::int64_t count = whole_in(slices);
    return slice_of(value, modulo(whole_in(index), count), count);
  };
  return paired(Structure::kLeft, given.pattern(1), given.subject(), cut, given[0]);
}

/// Sets the speed at which the whole sound would last `cycles`.
Value lasting(const Value& value, Time cycles) {
  const Ref<const Record> controls = as_controls(value);
  const double speed = number_or(*controls, kSpeed, 1) * inverse(cycles).number();
  return Record::merged(*controls, *Record::of({{kSpeed, speed}, {kUnit, kCycles.value()}}));
}

Pat splice(const Given& given) {
  return filtered(slice(given), [count = given.whole(0)](Event& event) {
    event.value = lasting(event.value, event.whole.width() * count);
    return true;
  });
}

Pat loop_at(const Given& given) {
  const Time cycles = given.time(0);
  return mapped(slow(cycles, given.subject()),
                [cycles](const Value& value) { return lasting(value, cycles); });
}

Pat hurry(const Given& given) {
  return mapped(fast(given.time(0), given.subject()), [rate = given.time(0).number()](const Value& value) {
    const Ref<const Record> controls = as_controls(value);
    return controls->with(kSpeed, number_or(*controls, kSpeed, 1) * rate);
  });
}

const Operation kChop(kFamily,
                      {.signature = "chop slices:pattern p:pattern -> pattern",
                       .help = "Cuts each sound into slices, which follow each other within its event.",
                       .example = "(chop 4 (sound #\"oh cp\"))",
                       .run = pattern_of<chop, 1>});

const Operation kStriate(kFamily,
                         {.signature = "striate slices:pattern p:pattern -> pattern",
                          .help = "Plays the first slice of each sound, then the second of each, and so on.",
                          .example = "(striate 4 (sound #\"oh cp\"))",
                          .run = pattern_of<striate, 1>});

const Operation kSplice(
    kFamily, {.signature = "splice slices:pattern indices:pattern p:pattern -> pattern",
              .help = "As `slice` on a pattern, with each slice sped up or slowed to fill its step.",
              .example = "(splice 4 #\"0 2 1 3\" (sound \"oh\"))",
              .run = pattern_of<splice, 1>});

const Operation kLoopAt(
    kFamily, {.signature = "loop-at cycles:pattern p:pattern -> pattern",
              .help = "Slows a pattern, and sets the speed at which its sound lasts so many cycles.",
              .example = "(loop-at 2 (chop 8 (sound \"oh\")))",
              .run = pattern_of<loop_at, 1>});

const Operation kHurry(kFamily, {.signature = "hurry rate:pattern p:pattern -> pattern",
                                 .help = "As `fast`, and raises the `speed` of the sounds to match.",
                                 .example = "(hurry 2 (sound #\"bd sn\"))",
                                 .run = pattern_of<hurry, 1>});

}  // namespace

Value slice_pattern(const Call& call) { return pattern_of<slice, 1>(call); }

}  // namespace runnel::ops::patterns
