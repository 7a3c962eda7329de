// Mini-notation. In the order of the functions below:
//
//     layers   = sequence ("," sequence)* | sequence ("|" sequence)*
//     sequence = step* ("." step*)*
//     step     = part (".." part)? ("!" count? | "@" weight? | "_")*
//     part     = element ("*" factor | "/" factor | "?" chance? | "(" k "," n ("," turn)? ")")*
//     element  = atom chord? | "~" | "-" | "[" layers "]" | "<" lanes ">" | "{" lanes "}" ("%" factor)?
#include "server/ops/patterns/chance.hpp"
#include "server/ops/patterns/chords.hpp"
#include "server/ops/patterns/euclid.hpp"
#include "server/ops/patterns/mini_scanner.hpp"

namespace runnel::ops::patterns {
namespace {

constexpr std::int64_t kMostRepeats = 1 << 16;
constexpr int kDeepest = 200;

/// A sequence, and the number of steps in it.
struct Lane {
  Pat pattern;
  Time size;
};

Pat faster(const Given& given) { return fast(given.time(0), given.subject()); }
Pat slower(const Given& given) { return slow(given.time(0), given.subject()); }

/// For steps a cycle, the size of a lane, and the lane.
Pat paced(const Given& given) { return fast(given.time(0) / given.time(1), given.subject()); }

Pat from_to(const Given& given) {
  const auto is_word = [](const Value& end) { return end.is(Kind::kString) && !pitch_in(end.text()); };
  if (is_word(given[0]) || is_word(given[1]))
    return sequence(std::array{Step{1, given.pattern(0)}, Step{1, given.pattern(1)}});
  const double from = given.number(0);
  const double to = given.number(1);
  const std::int64_t count = whole_in(std::abs(to - from) + 1.5);
  return from <= to ? counting(from, 1, count) : counting(to + static_cast<double>(count - 1), -1, count);
}

class Parser {
 public:
  Parser(std::string_view text, bool booleans) : in_(text), reading_(booleans ? kBooleans : kAnything) {}

  Pat parse() {
    Pat pattern = layers();
    if (!in_.at_end()) in_.expected(in_.sees("]>})") ? "no more closing brackets" : "a step");
    return pattern;
  }

 private:
  enum Reading : std::uint8_t { kAnything, kBooleans, kNumbers, kChords };

  Pat layers() {
    Vector<Pat> all;
    all.push_back(lane().pattern);
    const std::string_view joint = in_.sees("|") ? "|" : ",";
    while (in_.take(joint)) all.push_back(lane().pattern);
    if (in_.sees(",|"))
      in_.complain(in_.position(), "`,` and `|` cannot be mixed; put one of them in brackets");
    return joint == "|" ? chosen_each_cycle(std::move(all), ++salt_) : stack(std::move(all));
  }

  Lane lane() {
    Vector<Step> feet;
    while (true) {
      Vector<Step> steps;
      for (in_.skip_spaces(); sees_element() && spend(); in_.skip_spaces()) add_step(steps);
      const bool more = in_.take(".");
      if (feet.empty() && !more) return lane_of(steps);
      if (more || !steps.empty()) feet.push_back({1, sequence(steps)});
      if (!more) return lane_of(feet);
    }
  }

  static Lane lane_of(const Vector<Step>& steps) {
    Time size = 0;
    for (const Step& step : steps) size = size + step.weight;
    return {sequence(steps), size};
  }

  void add_step(Vector<Step>& steps) {
    Step step{1, part()};
    in_.skip_spaces();
    if (in_.take("..")) step.pattern = range_from(step.pattern);
    std::int64_t copies = 1;
    for (in_.skip_spaces(); in_.sees("!@_"); in_.skip_spaces()) {
      const std::size_t at = in_.position();
      const bool repeats = in_.take("!");
      if (!repeats && !in_.take("@")) in_.take("_");
      const Time amount = in_.sees_number() || in_.sees("whqestfx") ? count_or(2, repeats) : 2;
      if (amount < 0 || (repeats && (amount.phase() != 0 || amount + copies > kMostRepeats)))
        in_.complain(
            at, repeats ? "expected a whole number of repeats up to 65535" : "a weight cannot be negative");
      if (repeats && !failed()) copies += amount.cycle() - 1;
      if (!repeats) step.weight = step.weight + amount - 1;
    }
    for (; copies > 0 && spend(); --copies) steps.push_back(step);
  }

  /// The number after a `!` or `@`. A word that follows `!` directly is the next step.
  Time count_or(Time fallback, bool repeats) {
    return repeats && !in_.sees_number() ? fallback : in_.amount().value_or(fallback);
  }

  Pat range_from(const Pat& first) {
    in_.skip_spaces();
    if (!sees_element()) in_.expected("the end of the range");
    return lift(from_to, 2, {first, part()});
  }

  Pat part() {
    Pat pattern = element();
    while (spend()) {
      const std::size_t at = in_.position();
      if (in_.take("*")) {
        pattern = lift(faster, 1, {factor("a number after the *"), pattern});
      } else if (in_.take("/")) {
        pattern = lift(slower, 1, {factor("a number after the /"), pattern});
      } else if (in_.take("?")) {
        const double chance = in_.sees_number() ? in_.amount().value_or(0).number() : 0.5;
        if (chance < 0 || chance > 1) in_.complain(at + 1, "expected a chance from 0 to 1");
        pattern = degraded(chance, pattern, ++salt_);
      } else if (in_.take("(")) {
        pattern = euclid(pattern, at);
      } else {
        break;
      }
    }
    return pattern;
  }

  Pat factor(std::string_view what) {
    const Scoped reading(reading_, kNumbers);
    in_.skip_spaces();
    if (!sees_element()) in_.expected(what);
    return element();
  }

  Pat euclid(const Pat& pattern, std::size_t opened) {
    const Pat pulses = numbers("the number of pulses");
    if (!in_.take(",")) in_.expected("`,` and the number of steps");
    const Pat steps = numbers("the number of steps");
    const Pat rotation = in_.take(",") ? numbers("the rotation") : pure(0.0);
    in_.close(")", opened);
    return lift(reading_ == kBooleans ? euclid_booleans : euclid_off, 3, {pulses, steps, rotation, pattern});
  }

  Pat numbers(std::string_view what) {
    const Scoped reading(reading_, kNumbers);
    const Scoped depth(depth_, depth_ + 1);
    in_.skip_spaces();
    if (!sees_element()) in_.expected(what);
    return lane().pattern;
  }

  bool sees_element() const { return in_.sees("~-[<{'") || in_.sees_number() || in_.sees_word(); }

  Pat element() {
    const Scoped depth(depth_, depth_ + 1);
    const std::size_t at = in_.position();
    if (depth_ > kDeepest) in_.complain(at, "brackets may be nested 200 deep");
    if (failed() || !descend()) return silence();
    if (in_.sees("<{")) return polymeter(at);
    if (in_.take("[")) {
      Pat pattern = layers();
      in_.close("]", at);
      return pattern;
    }
    if (in_.sees("'")) return chord(0);
    if (!in_.sees_number() && (in_.take("~") || in_.take("-"))) return silence();
    return atom(at);
  }

  Pat atom(std::size_t at) {
    const Value value = reading_ == kChords ? Value(String::copy_of(in_.name())) : in_.atom();
    const bool is_word = value.is(Kind::kString);
    if (in_.position() == at) in_.expected("a step");
    if (reading_ == kNumbers && is_word && !duration_in(value.text())) in_.complain(at, "expected a number");
    if (reading_ == kChords && chord_notes(value.text()).empty()) in_.complain(at, "there is no such chord");
    if (reading_ == kChords || !in_.sees("'")) return pure(value, Marks(runtime().site, at));
    if (is_word && !pitch_in(value.text()))
      in_.complain(at, "expected a note's name or a number before the '");
    return chord(number_in(value));
  }

  /// `<a b>` is a step a cycle, and `{a b, c d e}` as many steps as its first lane, or as `%` says.
  Pat polymeter(std::size_t opened) {
    const bool alternates = in_.take("<");
    if (!alternates) in_.take("{");
    Vector<Lane> lanes;
    lanes.push_back(lane());
    while (in_.take(",")) lanes.push_back(lane());
    in_.close(alternates ? ">" : "}", opened);
    Value pace = make<BoxedFraction>(alternates ? Fraction{1, 1} : lanes[0].size.lowest());
    if (!alternates && in_.take("%")) pace = factor("the number of steps after the %");
    Vector<Pat> all;
    for (const Lane& each : lanes)
      all.push_back(lift(paced, 1, {pace, make<BoxedFraction>(each.size.lowest()), each.pattern}));
    return stack(std::move(all));
  }

  /// `'name`, and then a `'change` for each change of voicing.
  Pat chord(double root) {
    in_.take("'");
    const Scoped reading(reading_, kChords);
    if (!in_.sees("<[") && !in_.sees_word()) in_.expected("a chord's name");
    const Pat names = element();
    Vector<Value> changes;
    while (in_.take("'")) {
      const std::size_t at = in_.position();
      changes.push_back(String::copy_of(in_.name()));
      if (Vector<double> notes = chord_notes("major"); !revoice(notes, changes.back().text()))
        in_.complain(at, "expected `i`, `o`, `d2` or a number of notes");
    }
    return bound(Join::kBoth, names, false, [root, changes](const Value& name) {
      Vector<double> notes = chord_notes(name.is(Kind::kString) ? name.text() : "");
      for (const Value& change : changes) revoice(notes, change.text());
      return together(root, notes);
    });
  }

  MiniScanner in_;
  Reading reading_;
  std::uint64_t salt_ = 0;  // each `?` and `|` has chance of its own
  int depth_ = 0;
};

class Mini final : public Pattern {
 public:
  explicit Mini(const Value& text) : text_(text), pattern_(Parser(text.text(), false).parse()) {}

  const Value* constant() const override { return pattern_->constant(); }
  Marks marks() const override { return pattern_->marks(); }

  Pat as_booleans() const override {
    if (text_.text().find('(') == std::string_view::npos) return this;
    const AtSite at_site(written_at_);
    if (!booleans_) booleans_ = Parser(text_.text(), true).parse();
    return booleans_;
  }

 private:
  void find(const Span& span, Events& out) const override { pattern_->query(span, out); }

  Site written_at_ = runtime().site;
  Value text_;
  Pat pattern_;
  mutable Pat booleans_;
};

const Operation kMini(kFamily, {.signature = "mini text:string -> pattern",
                                .help = "A pattern in Tidal's mini-notation; `#\"bd sn\"` is short for it.",
                                .example = "(mini \"bd(3,8), ~ <sn cp>, hh*8?\")",
                                .run = [](const Call& call) { return result_of(call, make<Mini>(call[0])); },
                                .flags = kAhead});

}  // namespace
}  // namespace runnel::ops::patterns
