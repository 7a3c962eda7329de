#include "server/ops/kernel/tracing.hpp"

#include <algorithm>
#include <cmath>

#include "server/ops/kernel/lowering.hpp"

namespace runnel::ops {

using namespace engine;

namespace {

/// By how much a change in the loop's last value can change a value: `slope`, give or take `spread`.
struct Gain {
  double slope = 0;
  double spread = 0;

  double most() const { return std::abs(slope) + spread; }
  Gain times(double factor) const { return {slope * factor, spread * std::abs(factor)}; }
};

class Surveyor {
 public:
  explicit Surveyor(const Stream* loop) : loop_(loop) {}

  Gain visit(const Value& value) {
    if ((value.traits() & kTraced) == 0 || !found.fusable) return {};
    if (value.is(Kind::kStream) && dynamic_cast<const StandIn*>(&value.as<Stream>()) != nullptr)
      return {&value.as<Stream>() == loop_ ? 1.0 : 0.0};
    const Applied* stream = applied_of(value);
    constexpr int kMaxVisits = 1000;
    found.fusable = stream != nullptr && is_formula(*stream) && ++visits_ < kMaxVisits && descend();
    if (!found.fusable) return {};

    Gain sum;
    double sizes = 0;
    for (const Value& operand : stream->items()) {
      const Gain gain = visit(operand);
      sum = {sum.slope + gain.slope, sum.spread + gain.spread};
      sizes += gain.most();
    }
    if (!stream->operation.has(kPointwise) && stream->element == Element::kSound) found.needs_singles = true;
    return sizes == 0 ? Gain() : through(*stream, sum, sizes);
  }

  Survey found;

 private:
  static Gain through(const Applied& stream, Gain sum, double sizes) {
    const auto is_any_of = [&](std::initializer_list<std::string_view> names) {
      return std::ranges::find(names, stream.operation.name()) != names.end();
    };
    const Value& first = stream.items().front();
    const Value& last = stream.items().back();
    if (is_any_of({"sin", "cos", "tanh"})) return {};  // what is bounded cannot add up
    if (is_any_of({"add", "sim"})) return sum;
    if (is_any_of({"abs", "min", "max", "clip", "select"})) return {0, sizes};
    if (is_any_of({"mul"}) && (first.is_numeric() || last.is_numeric()))
      return sum.times((first.is_numeric() ? first : last).number());
    if (is_any_of({"div"}) && last.is_numeric()) return sum.times(1 / last.number());
    return {0, kNever};
  }

  const Stream* loop_;
  int visits_ = 0;
};

}  // namespace

Ref<Cursor> StandIn::open(const Context& /*context*/) const {
  fail("a function's argument was used as a stream outside the function");
  return ended_cursor();
}

bool trace(const Function& function, Arguments stand_ins, Value& formula) {
  Runtime& state = runtime();
  if (failed() || (function.traits & (kChance | kTraced)) != 0) return false;
  constexpr std::int64_t kFuelForATrace = 2000;
  const std::int64_t fuel = std::exchange(state.fuel, kFuelForATrace);
  {
    const Scoped tracing(state.tracing, true);
    formula = function.call(stand_ins);
  }
  state.fuel = fuel - (kFuelForATrace - state.fuel);
  if (std::exchange(state.fault, Fault::kNone) != Fault::kNone) return false;
  return formula.is(Kind::kStream) && (formula.traits() & kTraced) != 0 && is_numeric(element_of(formula)) &&
         survey(formula, nullptr).fusable;
}

Survey survey(const Value& formula, const Stream* loop) {
  Surveyor surveyor(loop);
  const double gain = surveyor.visit(formula).most();
  surveyor.found.gain = gain;
  return surveyor.found;
}

Element loop_element(const Survey& found, bool fed_by_sound) {
  constexpr double kForgets = 0.998;
  return found.needs_singles || (fed_by_sound && found.gain <= kForgets) ? Element::kSound : Element::kExact;
}

}  // namespace runnel::ops
