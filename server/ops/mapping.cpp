// Operations that call a function for each element.
#include "server/ops/mapping.hpp"

#include "server/ops/kernel/lowering.hpp"
#include "server/ops/kernel/tracing.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Functions over streams";

class Map final : public Cloning<Map, ElementCursor> {
 public:
  explicit Map(Opening& opening) : function_(opening, 0), inputs_(opening, 1, opening.size()) {}

  bool next(Value& out) override {
    if (!inputs_.next()) return false;
    out = function_.call(inputs_.elements());
    return true;
  }
  double stop() const override { return inputs_.stop(); }
  void describe(Probe& probe) const override { probe.note("vectorised", why_stepwise(inputs_.elements())); }

 private:
  Caller function_;
  Lockstep inputs_;
};

/// Its arguments are the formula, then each input followed by its stand-in.
Term lower_map(Lowering& lowering, Opening& opening) {
  Vector<Term> inputs;
  for (std::size_t i = 1; i < opening.size(); i += 2)
    inputs.push_back(lowering.of(opening[i], opening.context.branch(i / 2 + 1)));
  const std::size_t mark = lowering.bind(opening[2], inputs[0]);
  for (std::size_t k = 1; k < inputs.size(); ++k) lowering.bind(opening[2 * k + 2], inputs[k]);
  const Term result = lowering.of(opening, 0);
  lowering.unbind(mark);
  return result;
}

Value map_streams(const Call& call) {
  Vector<Value> parts(1);
  Vector<Value> stand_ins;
  Traits traits = 0;
  bool endless = true;
  bool exact = false;
  for (const Value& input : call.subspan(1)) {
    const Element element = element_of(input);
    if (!is_numeric(element) || runtime().tracing) return map_values(call[0], call.subspan(1));
    stand_ins.push_back(make<StandIn>(element));
    parts.push_back(input);
    parts.push_back(stand_ins.back());
    traits |= input.traits();
    endless = endless && is_endless(input);
    exact = exact || element == Element::kExact;
  }
  if (!trace(call[0].as<Function>(), stand_ins, parts[0])) return map_values(call[0], call.subspan(1));
  static constexpr Recipe kRecipe{.open = open_kernel, .lower = lower_map};
  Ref<Applied> stream = apply_recipe(
      {parts, call.operation}, kRecipe,
      !exact && element_of(parts[0]) == Element::kSound ? Holds::kSound : Holds::kExact, Ends::kPerhaps);
  stream->traits = traits;
  stream->endless = endless;
  return stream;
}

const Operation kMap(
    kFamily,
    {.signature = "map f:fn s:stream others:stream... -> stream",
     .ends = "as soon as any of its streams does",
     .help = "The function's result for each element; with several streams it gets one element of each.",
     .example = "(map (fn (a b) (+ (* a 10) b)) (count) [5 6 7])",
     .run = map_streams});

class Filter final : public Cloning<Filter, ElementCursor> {
 public:
  explicit Filter(Opening& opening) : test_(opening, 0), input_(opening.reader(1)) {}

  bool next(Value& out) override {
    while (input_.next(out) && !failed()) {
      if (test_(out).truthy()) return true;
    }
    return false;
  }

 private:
  Caller test_;
  Reader input_;
};

const Operation kFilter(kFamily, {.signature = "filter f:fn s:stream -> stream",
                                  .ends = "with s",
                                  .help = "The elements for which the function is true.",
                                  .example = "(filter (fn (x) (= 0 (mod x 12))) (count))",
                                  .run = stream_of<Filter, Holds::kSubjects>});

template <bool kEndsOn>
class Until final : public Cloning<Until<kEndsOn>, ElementCursor> {
 public:
  explicit Until(Opening& opening) : test_(opening, 0), input_(opening.reader(1)) {}
  bool next(Value& out) override { return input_.next(out) && test_(out).truthy() != kEndsOn; }

 private:
  Caller test_;
  Reader input_;
};

const Operation kUntil(kFamily, {.signature = "until f:fn s:stream -> stream",
                                 .ends = "before the first element for which f is true, or with s",
                                 .help = "The elements before the first for which the function is true.",
                                 .example = "(until (fn (t) (> t 50)) (iterate (fn (t) (* t 3)) 1))",
                                 .run = stream_of<Until<true>, Holds::kSubjects>});

const Operation kTakeWhile(kFamily, {.signature = "take-while f:fn s:stream -> stream",
                                     .ends = "before the first element for which f is false, or with s",
                                     .help = "The elements for as long as the function is true.",
                                     .example = "(take-while (fn (x) (< x 3)) (count))",
                                     .run = stream_of<Until<false>, Holds::kSubjects>});

class Each final : public Cloning<Each, ElementCursor> {
 public:
  explicit Each(Opening& opening) : effect_(opening, 0), input_(opening.source(1)) {}

  bool next(Value& out) override {
    if (!input_.next(out)) return false;
    effect_(out);
    return true;
  }
  double stop() const override { return input_.stop(); }

 private:
  Caller effect_;
  Source input_;
};

const Operation kEach(
    kFamily,
    {.signature = "each f:fn s:stream -> stream",
     .ends = "with s",
     .help = "The stream unchanged, calling the function on each element at the moment it is pulled.",
     .example = "(sine (hold 0.25 (each (fn (hz) (emit \"hz\" hz)) [220 330])))",
     .run = stream_of<Each, Holds::kSubjects, Ends::kWithInputs>,
     .traits = kLive,
     .flags = kSameChance});

class Iterate final : public Cloning<Iterate, ElementCursor> {
 public:
  explicit Iterate(Opening& opening) : step_(opening, 0), value_(opening[1]) {}

  bool next(Value& out) override {
    if (std::exchange(started_, true)) value_ = step_(value_);
    out = value_;
    return true;
  }

 private:
  Caller step_;
  Value value_;
  bool started_ = false;
};

const Operation kIterate(kFamily, {.signature = "iterate f:fn x:any -> stream",
                                   .ends = "never",
                                   .help = "x, then f of x, then f of that, and so on.",
                                   .example = "(iterate (fn (x) (* x 2)) 1)",
                                   .run = stream_of<Iterate, Holds::kAnything, Ends::kNotAtAll>});

class Repeatedly final : public Cloning<Repeatedly, ElementCursor> {
 public:
  explicit Repeatedly(Opening& opening) : make_(opening, 0) {}

  bool next(Value& out) override {
    out = make_();
    return true;
  }

 private:
  Caller make_;
};

const Operation kRepeatedly(
    kFamily, {.signature = "repeatedly f:fn -> stream",
              .ends = "never",
              .help = "The results of calling a function of no arguments, once for each element.",
              .example = "(repeatedly (fn () (random 0 1)))",
              .run = stream_of<Repeatedly, Holds::kAnything, Ends::kNotAtAll>});

class Zip final : public Cloning<Zip, ElementCursor> {
 public:
  explicit Zip(Opening& opening) : inputs_(opening, 0, opening.size()) {}

  bool next(Value& out) override {
    if (!inputs_.next()) return false;
    out = List::of(inputs_.elements());
    return true;
  }

 private:
  Lockstep inputs_;
};

const Operation kZip(kFamily, {.signature = "zip s:stream others:stream... -> stream",
                               .ends = "as soon as any of its streams does",
                               .help = "Lists of one element from each stream.",
                               .example = "(zip (count) [\"a\" \"b\"])",
                               .run = stream_of<Zip, Holds::kAnything, Ends::kWithInputs>,
                               .flags = kGathers});

const Operation kFold(
    kFamily,
    {.signature = "fold f:fn init:any s:stream -> any",
     .help = "The last value that `scan` would give, or init for an empty stream.",
     .example = "(fold + 0 (take 101 (count)))",
     .run = [](const Call& call) {
       if (is_endless(call[2]))
         fail("fold expected a finite stream, but got an endless one: cut it with `take` or `slice`");
       Source input(call[2], Context::for_evaluation());
       Value result = call[1];
       for (Value element; input.next(element);) result = call[0].as<Function>()(result, element);
       return result;
     }});

const Operation kApply(kFamily, {.signature = "apply f:fn arguments:stream -> any",
                                 .help = "Calls a function with the items of a list as its arguments.",
                                 .example = "(apply sim (map sine [220 330]))",
                                 .run = [](const Call& call) {
                                   return call[0].as<Function>().call(to_list(call[1]).items());
                                 }});

}  // namespace

const char* why_stepwise(Arguments elements) {
  if (!std::ranges::all_of(elements, [](const Value& element) {
        return element.is(Kind::kNumber) || element.is(Kind::kFrame);
      })) {
    return "no: its elements are not numbers";
  }
  return "no: its function does more than arithmetic, or its input is not known to hold only numbers";
}

Value map_values(const Value& function, Arguments inputs) {
  Vector<Value> arguments;
  arguments.reserve(inputs.size() + 1);
  arguments.push_back(function);
  for (const Value& input : inputs) arguments.push_back(input);
  return stream_of<Map, Holds::kAnything, Ends::kWithInputs>({arguments, kMap});
}

}  // namespace runnel::ops
