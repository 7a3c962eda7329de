// Koenig's principles for selecting from a supply.
#include "server/ops/choices.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Selection and masks";

/// Deals out items without putting them back, and starts afresh when none is left.
class Urn {
 public:
  Urn(Arguments items, std::uint64_t seed) : random_(seed) {
    for (const Value& item : items) items_.push_back(item);
  }

  Value draw() {
    if (left_ == 0) left_ = items_.size();
    Value& drawn = items_[random_.below(left_)];
    std::swap(drawn, items_[--left_]);
    return items_[left_];
  }

 private:
  Random random_;
  Vector<Value> items_;
  std::size_t left_ = 0;
};

class Alea final : public Cloning<Alea, ElementCursor> {
 public:
  explicit Alea(Opening& opening) : random_(opening.context.seed), supply_(supply_of(opening, 0)) {}

  bool next(Value& out) override {
    out = supply_.items()[random_.below(supply_.items().size())];
    return true;
  }

 private:
  Random random_;
  Value supply_;
};

const Operation kAlea(kFamily, {.signature = "select-alea|alea supply:stream -> stream",
                                .ends = "never",
                                .help = "Random picks from the supply, which may repeat at any time.",
                                .example = "(select-alea [60 62 65 67])",
                                .run = stream_of<Alea, Holds::kSubjects, Ends::kNotAtAll>,
                                .traits = kChance});

class Series final : public Cloning<Series, ElementCursor> {
 public:
  explicit Series(Opening& opening) : urn_(supply_of(opening, 0).items(), opening.context.seed) {}

  bool next(Value& out) override {
    out = urn_.draw();
    return true;
  }

 private:
  Urn urn_;
};

const Operation kSeries(kFamily, {.signature = "select-series|series supply:stream -> stream",
                                  .ends = "never",
                                  .help = "Random picks in which no item returns until all have been used.",
                                  .example = "(select-series [60 62 65 67])",
                                  .run = stream_of<Series, Holds::kSubjects, Ends::kNotAtAll>,
                                  .traits = kChance});

class Ratio final : public Cloning<Ratio, ElementCursor> {
 public:
  explicit Ratio(Opening& opening) : random_(opening.context.seed), supply_(supply_of(opening, 1)) {
    const Value counts = supply_of(opening, 0);
    if (counts.items().size() != supply_.items().size()) {
      fail("select-ratio expected a count for each of its ", supply_.items().size(), " items, but got ",
           counts.items().size());
    }
    for (const Value& count : counts.items()) {
      const std::string_view what = "a count of select-ratio";
      counts_.push_back(static_cast<double>(to_count(to_number(count, what), what)));
    }
  }

  bool next(Value& out) override {
    if (std::ranges::all_of(left_, [](double count) { return count == 0; })) left_ = counts_;
    const std::size_t index = pick_weighted(random_, left_.size(), [&](std::size_t i) { return left_[i]; });
    left_[index] -= 1;
    out = supply_.items()[index];
    return true;
  }

 private:
  Random random_;
  Value supply_;
  Vector<double> counts_;
  Vector<double> left_;
};

const Operation kRatio(
    kFamily, {.signature = "select-ratio counts:stream supply:stream -> stream",
              .ends = "never",
              .help = "As `select-series`, but in each round every item comes as often as its count says.",
              .example = "(select-ratio [3 1 2] [60 62 65])",
              .run = stream_of<Ratio, Holds::kSubjects, Ends::kNotAtAll>,
              .traits = kChance});

class InOrder final : public Cloning<InOrder, ElementCursor> {
 public:
  explicit InOrder(Opening& opening) : supply_(supply_of(opening, 0)) {}

  bool next(Value& out) override {
    out = supply_.items()[turn_++ % supply_.items().size()];
    return true;
  }

 private:
  Value supply_;
  std::size_t turn_ = 0;
};

const Operation kSequence(kFamily, {.signature = "select-sequence|sequence supply:stream -> stream",
                                    .ends = "never",
                                    .help = "The items of the supply in their own order, again and again.",
                                    .example = "(select-sequence [60 62 65 67])",
                                    .run = stream_of<InOrder, Holds::kSubjects, Ends::kNotAtAll>});

const Operation kGroup(
    kFamily,
    {.signature = "select-group sizes:signal supply:stream {by:fn} -> stream",
     .ends = "with the sizes",
     .help = "Picks items by another principle (`select-series` unless `by` names one) and repeats each to "
             "make a group of the next size.",
     .example = "(select-group (select-alea [1 2 4]) [60 62 65 67] {by select-alea})",
     .run =
         [](const Call& call) {
           const Function& principle = absent(call[2]) ? kSeries : call[2].as<Function>();
           return builtin("repeat-each", call[0], principle(call[1]));
         },
     .traits = kChance});

}  // namespace
}  // namespace runnel::ops
