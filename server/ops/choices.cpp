// Choosing among things by chance.
#include "server/ops/choices.hpp"

#include "server/ops/patterns/overloads.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Chance";

class Choose final : public Cloning<Choose, ElementCursor> {
 public:
  explicit Choose(Opening& opening) : random_(opening.context.seed), items_(supply_of(opening, 0)) {
    if (absent(opening[1])) return;
    weights_ = to_list(opening[1], opening.context_for(1));
    if (weights_.items().size() != items_.items().size()) {
      fail("choose expected a weight for each of its ", items_.items().size(), " items, but got ",
           weights_.items().size());
    }
  }

  bool next(Value& out) override {
    const std::size_t count = items_.items().size();
    const auto weight = [&](std::size_t i) { return to_number(weights_.items()[i], "a weight"); };
    out = items_.items()[weights_.has_items() ? pick_weighted(random_, count, weight) : random_.below(count)];
    return true;
  }

 private:
  Random random_;
  Value items_;
  Value weights_;
};

const Operation kChoose(
    kFamily, {.signature = "choose items:stream {weights:stream} -> stream",
              .ends = "never",
              .help = "Endless random picks from a list, all equally likely unless there are weights.",
              .example = "(choose [60 64 67] {weights [3 1 1]})",
              .run = stream_of<Choose, Holds::kSubjects, Ends::kNotAtAll>,
              .traits = kChance});

/// What is played next must not draw the chance that chose it.
Ref<const Stream> chosen(const Value& value, std::size_t index, Context& context) {
  context.seed = hash_pair(context.seed, index);
  return to_stream(value);
}

constexpr Recipe kFlipped{.unwrap = [](Opening& opening, Context& context) {
  const std::size_t index = Random(context.seed).below(2);
  return chosen(opening[index], index, context);
}};

const Operation kFlip(kFamily, {.signature = "flip a:stream@recursive b:stream@recursive -> stream",
                                .ends = "with the stream it chose",
                                .help = "One of two streams, chosen anew on each play.",
                                .example = "(cycle (flip [1 2] [0]))",
                                .run = stream_by<kFlipped, Holds::kAllOf, Ends::kWithInputs>,
                                .traits = kChance});

constexpr Recipe kBranched{.unwrap = [](Opening& opening, Context& context) {
  Vector<double> weights(opening.size());
  for (std::size_t i = 0; i < opening.size(); ++i)
    first_number(opening[i].items()[0], opening.context_for(i), weights[i]);
  Random random(context.seed);
  const std::size_t index = pick_weighted(random, weights.size(), [&](std::size_t i) { return weights[i]; });
  return chosen(opening[index].items()[1], index, context);
}};

const Operation kBranch(
    kFamily,
    {.signature = "branch way:list others:list... -> stream",
     .ends = "with the stream it chose",
     .help = "One of several [weight stream] pairs, chosen anew on each play. A weight may be a `control`.",
     .example = "(cycle (branch [3 [1 2]] [1 [0]]))",
     .run =
         [](const Call& call) {
           for (const Value& way : call) {
             if (way.items().size() != 2)
               fail("branch expected each argument as [weight stream], but got ", way);
           }
           return failed() ? Value() : stream_by<kBranched, Holds::kAnything>(call);
         },
     .traits = kChance});

constexpr Recipe kShuffled{.unwrap = [](Opening& opening, Context& context) {
  Ref<List> items = List::of(to_list(opening[0], opening.context_for(0)).items());
  Random random(context.seed);
  shuffle(items->items(), random);
  return to_stream(items);
}};

const Operation kShuffle(
    kFamily, {.signature = "shuffle items:stream p:pattern? -> any",
              .ends = "after the last item",
              .help = "The items of a list or finite stream, in a new order on each play. `(shuffle 4 p)` "
                      "plays the quarters of each cycle of a pattern in a new order.",
              .example = "(cycle (shuffle [1 2 3]))",
              .run =
                  [](const Call& call) {
                    return absent(call[1]) ? shuffled_stream(call) : patterns::shuffle_pattern(call);
                  },
              .traits = kChance});

class GraphWalk final : public Cloning<GraphWalk, ElementCursor> {
 public:
  explicit GraphWalk(Opening& opening)
      : random_(opening.context.seed), here_(opening[0]), graph_(opening[1]), context_(opening.context) {}

  bool next(Value& out) override {
    if (steps_++ > 0 && !move_on()) return false;
    out = here_;
    return true;
  }

 private:
  bool move_on() {
    const Value* ways = graph_.as<Record>().find(here_.as<String>());
    if (ways == nullptr) return false;
    if (!ways->is(Kind::kRecord))
      fail("expected the ways on from \"", here_.text(), "\" as a record of weights, but got ", *ways);
    if (failed() || ways->as<Record>().items().empty()) return false;
    const auto fields = ways->as<Record>().items();
    Vector<double> weights(fields.size());
    for (std::size_t i = 0; i < fields.size(); ++i)
      first_number(fields[i].value, context_.branch(steps_ * fields.size() + i), weights[i]);
    here_ = fields[pick_weighted(random_, weights.size(), [&](std::size_t i) { return weights[i]; })].key;
    return true;
  }

  Random random_;
  Value here_;
  Value graph_;
  Context context_;
  std::uint64_t steps_ = 0;
};

const Operation kMarkov(kFamily, {.signature = "markov start:string graph:record -> stream",
                                  .ends = "after a name with no way on",
                                  .help = "The names met on a walk over a graph, in which each name has a "
                                          "record of next names and their weights.",
                                  .example = "(markov \"a\" {a {a 1 b 2} b {a 1}})",
                                  .run = stream_of<GraphWalk, Holds::kAnything>,
                                  .traits = kChance});

void check_section(const Record& sections, const String& name) {
  if (sections.find(name) == nullptr)
    fail("the graph leads to \"", name.text, "\", but there is no such section");
}

const Operation kWalkGraph(kFamily,
                           {.signature = "walk-graph start:string graph:record sections:record -> stream",
                            .ends = "after a section with no way on",
                            .help = "Plays named sections in the order of a `markov` walk over the graph.",
                            .example = "(* 0.2 (walk-graph \"verse\" {verse {verse 1 chorus 2} chorus {verse "
                                       "1}} {verse (note c4 0.2) chorus (note g4 0.4)}))",
                            .run =
                                [](const Call& call) {
                                  const auto& sections = call[2].as<Record>();
                                  check_section(sections, call[0].as<String>());
                                  for (const Field& from : call[1].as<Record>().items()) {
                                    for (const Field& to : from.value.is(Kind::kRecord)
                                                               ? from.value.as<Record>().items()
                                                               : std::span<Field>())
                                      check_section(sections, *to.key);
                                  }
                                  const Value get = Ref<const Function>(find_operation("get"));
                                  return builtin("join", builtin("map", get, kMarkov(call[0], call[1]),
                                                                 constant_stream(call[2])));
                                },
                            .traits = kChance | kLate});

}  // namespace

Value supply_of(const Opening& opening, std::size_t index) {
  Value items = to_list(opening[index], opening.context_for(index));
  if (items.items().empty())
    fail(opening.call.operation.name(), " expected at least one item for `",
         opening.call.operation.parameter(index).name, "`");
  return items;
}

Value shuffled_stream(const Call& call) { return stream_by<kShuffled, Holds::kSubjects>(call); }

}  // namespace runnel::ops
