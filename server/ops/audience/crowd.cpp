// The crowd as a whole.
#include "server/ops/audience/support.hpp"

namespace runnel::ops::audience {
namespace {

const Name kGroupField("group");
const Name kOfField("of");

constexpr std::size_t kMostChoices = 256;

/// Visits the value of each member who has set the input.
template <class Visit>
void for_each_value(std::uint64_t key, const Group& group, Visit visit) {
  const Room* room = the_room();
  if (room == nullptr) return;
  const Room::Rule rule = room->rule(key);
  group.for_each(*room, [&](MemberId member) {
    if (const double value = room->value(member, key, rule); !std::isnan(value)) visit(value);
  });
}

/// The choice with the most votes; of equals, the first.
std::size_t winner(std::uint64_t key, const Group& group, std::size_t choices) {
  std::array<int, kMostChoices> votes{};
  for_each_value(key, group, [&](double value) {
    if (value >= 0 && value < static_cast<double>(std::min(choices, kMostChoices)))
      ++votes[static_cast<std::size_t>(value)];
  });
  return std::ranges::max_element(votes) - votes.begin();
}

/// A number that is worked out from the whole room, by `double Self::measure()`, whenever that changes.
template <class Self>
class Measure : public Sliding<Self> {
 public:
  using Sliding<Self>::Sliding;

  double target() {
    if (freshness_.is_stale(the_room() != nullptr ? the_room()->version() : 0))
      measured_ = static_cast<Self*>(this)->measure();
    return measured_;
  }

 private:
  Freshness freshness_;
  double measured_ = 0;
};

class Count final : public Measure<Count> {
 public:
  explicit Count(Opening& opening)
      : Measure(opening.amount(0) * opening.context.rate), group_(Group::from(opening[1])) {}

  double measure() const {
    const Room* room = the_room();
    if (room == nullptr || group_.of == 1) return room != nullptr ? static_cast<double>(room->count()) : 0;
    double count = 0;
    group_.for_each(*room, [&](MemberId /*member*/) { ++count; });
    return count;
  }

 private:
  Group group_;
};

const Operation kCount(kFamily, {.signature = "crowd-count {smooth:signal=0 group:any} -> stream",
                                 .ends = "never",
                                 .help = "How many members are here.",
                                 .example = "(* 0.2 (sine (+ 220 (crowd-count {smooth 1}))))",
                                 .run = stream_of<Count, Holds::kSound, Ends::kNotAtAll>,
                                 .traits = kLive});

class Mean final : public Measure<Mean> {
 public:
  explicit Mean(Opening& opening)
      : Measure(opening.amount(2) * opening.context.rate),
        key_(Room::key(opening[0].text())),
        fallback_(opening.number(1)),
        group_(Group::from(opening[3])),
        slider_(opening[0], fallback_, -kNever, kNever) {}

  double target() {
    slider_.keep(is_read_now_and_then());
    return Measure::target();
  }

  double measure() const {
    double sum = 0;
    double count = 0;
    for_each_value(key_, group_, [&](double value) {
      sum += value;
      ++count;
    });
    return count > 0 ? sum / count : fallback_;
  }

 private:
  std::uint64_t key_;
  double fallback_;
  Group group_;
  ImpliedSlider slider_;
};

const Operation kMean(
    kFamily, {.signature = "crowd-mean name:string default:signal=0 {smooth:signal=0.05 group:any} -> stream",
              .ends = "never",
              .help = "The mean of an input over the members who have set it; the default while none has.",
              .example = "(* 0.2 (sine (crowd-mean \"hz\" 220)))",
              .run = stream_of<Mean, Holds::kSound, Ends::kNotAtAll>,
              .traits = kLive});

class Vote final : public Measure<Vote> {
 public:
  explicit Vote(Opening& opening)
      : Measure(0), key_(Room::key(opening[0].text())), group_(Group::from(opening[1])) {}

  double measure() const { return static_cast<double>(winner(key_, group_, kMostChoices)); }

 private:
  std::uint64_t key_;
  Group group_;
};

const Operation kVote(
    kFamily, {.signature = "crowd-vote name:string {group:any} -> stream",
              .ends = "never",
              .help = "The choice, counted from 0, that most members hold now. Of equals, the first leads.",
              .example = "(* 0.2 (sine (* 220 (+ 1 (crowd-vote \"chord\")))))",
              .run = stream_of<Vote, Holds::kSound, Ends::kNotAtAll>,
              .traits = kLive});

constexpr Recipe kVoted{.unwrap = [](Opening& opening, Context& /*context*/) {
  if (opening.size() < 2) return empty_stream();
  return to_stream(opening[1 + winner(Room::key(opening[0].text()), {}, opening.size() - 1)]);
}};

Value by_vote(const Call& call) {
  Ref<Applied> stream = apply_recipe(call, kVoted, Holds::kSubjects, Ends::kPerhaps);
  for (const Value& section : call.subspan(1)) stream->element = either(stream->element, element_of(section));
  stream->traits &= ~kSlow;  // opening it ahead would count the votes before they are cast
  return stream;
}

const Operation kByVote(
    kFamily, {.signature = "by-vote name:string sections:stream...@recursive -> stream",
              .ends = "with the section it chose",
              .help = "Plays the section that has the most votes at the moment it is reached.",
              .example = "(seq (with-controls [(phone-choice \"next\" [\"low\" \"high\"])] (rest 1)) "
                         "(* 0.2 (by-vote \"next\" (note c3) (note c5))))",
              .run = by_vote,
              .traits = kLive});

class Histogram final : public Cloning<Histogram, ElementCursor> {
 public:
  explicit Histogram(Opening& opening)
      : key_(Room::key(opening[0].text())),
        bins_(opening.count(1)),
        least_(absent(opening[2]) ? -kNever : opening.number(2)),
        most_(absent(opening[3]) ? kNever : opening.number(3)),
        group_(Group::from(opening[4])) {
    if (bins_ < 1 || bins_ > kMostChoices) fail("a histogram has from 1 to ", kMostChoices, " bins");
  }

  bool next(Value& out) override {
    if (failed()) return false;
    if (freshness_.is_stale(the_room() != nullptr ? the_room()->version() : 0)) counts_ = count();
    out = counts_;
    return true;
  }

 private:
  Value count() const {
    const Room::Rule rule = the_room() != nullptr ? the_room()->rule(key_) : Room::Rule{};
    const auto first_finite = [](double a, double b, double c) {
      return std::isfinite(a) ? a : (std::isfinite(b) ? b : c);
    };
    const double least = first_finite(least_, rule.least, 0);
    const double width = first_finite(most_, rule.most, 1) - least;
    const auto bins = static_cast<double>(bins_);
    std::array<double, kMostChoices> counts{};
    for_each_value(key_, group_, [&](double value) {
      ++counts[width > 0 ? static_cast<std::size_t>(std::clamp((value - least) / width * bins, 0.0, bins - 1))
                         : 0];
    });
    Ref<List> list = List::with_room(bins_);
    for (std::size_t i = 0; i < bins_; ++i) list->add(counts[i]);
    return list;
  }

  std::uint64_t key_;
  std::size_t bins_;
  double least_;
  double most_;
  Group group_;
  Freshness freshness_;
  Value counts_;
};

const Operation kHistogram(
    kFamily,
    {.signature = "crowd-histogram name:string bins:signal {min:signal max:signal group:any} -> stream",
     .ends = "never",
     .help = "Lists of how many members are in each of `bins` equal parts of an input's range: "
             "min to max, or else its control's, or else 0 to 1.",
     .example = "(map (fn (bins) (nth 0 bins)) (crowd-histogram \"x\" 4))",
     .run = stream_of<Histogram, Holds::kAnything, Ends::kNotAtAll>,
     .traits = kLive});

class Pick final : public NumberCursor<Pick> {
 public:
  explicit Pick(Opening& opening) : random_(opening.context.seed), group_(Group::from(opening[0])) {}

  bool next_number(double& out) {
    out = 0;
    const Room* room = the_room();
    const std::size_t count = room != nullptr ? room->count() : 0;
    if (count == 0) return true;
    if (group_.of == 1) {
      out = room->member(random_.below(count));
      return true;
    }
    std::size_t seen = 0;
    group_.for_each(*room, [&](MemberId member) { out = random_.below(++seen) == 0 ? member : out; });
    return spend(static_cast<std::int64_t>(count / 16));
  }

 private:
  Random random_;
  Group group_;
};

const Operation kPick(kFamily, {.signature = "crowd-pick {group:any} -> stream",
                                .ends = "never",
                                .help = "Members picked at random; 0, which is nobody, from an empty room.",
                                .example = "(send-text (first (crowd-pick)) \"Your solo\")",
                                .run = stream_of<Pick, Holds::kExact, Ends::kNotAtAll>,
                                .traits = kLive | kChance});

const Operation kGroup(
    kFamily, {.signature = "crowd-group index:number groups:number -> record",
              .help = "One of several equal groups, counted from 0, to send to or to give as the option "
                      "`group`. A member is in the group `(mod member groups)`.",
              .example = "(send-color (crowd-group 0 2) \"orange\")",
              .run = [](const Call& call) {
                Value group = Record::of({{kGroupField, call[0]}, {kOfField, call[1]}});
                Group::from(group);
                return group;
              }});

}  // namespace

Group Group::from(const Value& value) {
  if (absent(value) || (value.is(Kind::kString) && value.text() == "all")) return {};
  const auto field = [&](const Name& name) {
    const Value* found = value.is(Kind::kRecord) ? value.as<Record>().find(name) : nullptr;
    return found != nullptr && found->is_numeric() ? std::floor(found->number()) : NAN;
  };
  const double index = field(kGroupField);
  const double of = field(kOfField);
  if (index >= 0 && index < of && of <= UINT32_MAX)
    return {static_cast<std::uint32_t>(of), static_cast<std::uint32_t>(index)};
  if (std::isnan(index + of)) fail("expected \"all\" or a (crowd-group index groups), but got ", value);
  fail("there is no group ", index, " among ", of, ": they are counted from 0");
  return {};
}

}  // namespace runnel::ops::audience
