#include "server/ops/kernel/tracing.hpp"

#include <algorithm>
#include <cmath>

#include "server/ops/kernel/lowering.hpp"

namespace runnel::ops {

using namespace engine;

namespace {

class Surveyor {
 public:
  explicit Surveyor(const Stream* loop) : loop_(loop) {}

  /// The gain from the loop to this value.
  double visit(const Value& value) {
    if ((value.traits() & kTraced) == 0 || !found.fusable) return 0;
    if (value.is(Kind::kStream) && dynamic_cast<const StandIn*>(&value.as<Stream>()) != nullptr)
      return &value.as<Stream>() == loop_ ? 1 : 0;
    const Applied* stream = applied_of(value);
    constexpr int kMaxVisits = 1000;
    found.fusable = stream != nullptr && is_formula(*stream) && ++visits_ < kMaxVisits && descend();
    if (!found.fusable) return 0;

    double sum = 0;
    double scale = 1;
    int dependent = 0;
    for (const Value& operand : stream->items()) {
      // A function here is one that was traced itself, and its formula is among the items too.
      const double gain = operand.is(Kind::kFunction) ? 0 : visit(operand);
      sum += gain;
      dependent += gain > 0 ? 1 : 0;
      scale *= gain > 0 ? 1 : operand.is_numeric() ? std::abs(operand.number()) : kNever;
    }
    return through(*stream, sum, dependent == 1 ? scale : kNever);
  }

  Survey found;

 private:
  double through(const Applied& stream, double gain, double scale) {
    const std::string_view name = stream.operation.name();
    const auto is_any_of = [&](std::initializer_list<std::string_view> names) {
      return std::ranges::find(names, name) != names.end();
    };
    if (!stream.operation.has(kPointwise) && stream.element == Element::kSound) found.needs_singles = true;
    if (gain == 0 || is_any_of({"sin", "cos", "tanh"})) return 0;
    if (is_any_of({"add", "sim", "abs", "min", "max", "select"})) return gain;
    if (name == "mul") return gain * scale;
    const Value& divisor = stream.items().back();
    return name == "div" && divisor.is_numeric() ? gain / std::abs(divisor.number()) : kNever;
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
  const double gain = surveyor.visit(formula);
  surveyor.found.gain = gain;
  return surveyor.found;
}

Element loop_element(const Survey& found, bool fed_by_sound) {
  constexpr double kForgets = 0.995;
  return found.needs_singles || (fed_by_sound && found.gain <= kForgets) ? Element::kSound : Element::kExact;
}

}  // namespace runnel::ops
