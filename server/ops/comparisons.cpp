#include "server/ops/mapping.hpp"
#include "server/ops/pointwise.hpp"

namespace runnel::ops {
namespace {

using dsp::Opcode;

constexpr std::string_view kFamily = "Comparisons";

/// Gives a kernel's 0 and 1 as false and true, except to another kernel.
class Truths final : public Cloning<Truths, Cursor> {
 public:
  explicit Truths(Opening& opening) : input_(open_kernel(opening), opening.stream.site) {}

  int pull(Block& out, int count) override {
    const bool as_numbers = out.accepts_singles();
    const int got = input_.pull(out, count);
    if (as_numbers) return got;
    out.to_values(got);
    for (Value& value : std::span(out.values(), got))
      value = value.is(Kind::kFrame) ? value : Value::boolean(value.truthy());
    return got;
  }
  double stop() const override { return input_.stop(); }

 private:
  Source input_;
};

template <Opcode kOpcode, bool kSwapped, bool kNegated>
Term lower_comparison(Lowering& lowering, Opening& opening) {
  const Term a = lowering.of(opening, 0);
  const Term b = opening.size() > 1 ? lowering.of(opening, 1) : Term();
  const Term truth = lowering.apply(kOpcode, {kSwapped ? b : a, kSwapped ? a : b});
  return kNegated ? lowering.apply(Opcode::kEqual, {truth, 0.0}) : truth;
}

bool is_stream(const Value& value) { return value.is(Kind::kStream) || value.is(Kind::kPattern); }

template <Opcode kOpcode, bool kSwapped = false, bool kNegated = false>
Value compare_streams(const Call& call) {
  // A stream that may hold anything is compared value by value; so a comparison can take strings.
  const auto is_numbers = [](const Value& value) {
    return value.is_numeric() || element_of(value) != Element::kAnything;
  };
  if (!std::ranges::all_of(call, is_numbers)) {
    if (runtime().tracing) fail("cannot be traced");
    Vector<Value> inputs;
    for (const Value& operand : call)
      inputs.push_back(is_stream(operand) || operand.is(Kind::kList) ? operand : constant_stream(operand));
    return map_values(Ref<const Function>(&call.operation), inputs);
  }
  static constexpr Recipe kRecipe{.open = open_as<Truths>,
                                  .lower = lower_comparison<kOpcode, kSwapped, kNegated>};
  Ref<Applied> stream = pointwise_stream(call, kRecipe, Needs::kLastDigits);
  stream->element = Element::kBoolean;
  return stream;
}

template <Opcode kOpcode, bool kSwapped>
Value order(const Call& call) {
  const Value& a = call[kSwapped ? 1 : 0];
  const Value& b = call[kSwapped ? 0 : 1];
  const auto holds = [](auto x, auto y) { return Value::boolean(kOpcode == Opcode::kLess ? x < y : x <= y); };
  if (a.is(Kind::kFraction) && b.is(Kind::kFraction)) return holds(a.fraction(), b.fraction());
  if (a.is_numeric() && b.is_numeric()) return holds(a.number(), b.number());
  if (a.is(Kind::kString) && b.is(Kind::kString)) return holds(a.text(), b.text());
  if (is_stream(a) || is_stream(b) || a.is(Kind::kList) || b.is(Kind::kList))
    return compare_streams<kOpcode, kSwapped>(call);
  fail(call.operation.name(), " expected two numbers or two strings, but got ", call[0], " and ", call[1]);
  return {};
}

template <bool kNegated>
Value sameness(const Call& call) {
  if (is_stream(call[0]) || is_stream(call[1])) return compare_streams<Opcode::kEqual, false, kNegated>(call);
  if (runtime().tracing && ((call[0].traits() | call[1].traits()) & kTraced) != 0) fail("cannot be traced");
  return Value::boolean(equal(call[0], call[1]) != kNegated);
}

Declaration declare(std::string_view signature, std::string_view help, std::string_view example,
                    Value (*run)(const Call&)) {
  return {.signature = signature,
          .ends = "as soon as any of its streams does",
          .help = help,
          .example = example,
          .run = run,
          .flags = kPointwise};
}

const Operation kLt(kFamily,
                    declare("lt|< a:any b:any -> any",
                            "Whether a is less than b: numbers, strings, or streams element by element.",
                            "(< (count) 2)", order<Opcode::kLess, false>));
const Operation kGt(kFamily, declare("gt|> a:any b:any -> any", "Whether a is greater than b.", "(> 2 1)",
                                     order<Opcode::kLess, true>));
const Operation kLe(kFamily, declare("le|<= a:any b:any -> any", "Whether a is at most b.", "(<= 1/2 0.5)",
                                     order<Opcode::kLessOrEqual, false>));
const Operation kGe(kFamily, declare("ge|>= a:any b:any -> any", "Whether a is at least b.",
                                     "(>= \"b\" \"a\")", order<Opcode::kLessOrEqual, true>));
const Operation kEq(
    kFamily,
    declare(
        "eq|= a:any b:any -> any",
        "Whether two values are the same; lists and records by their contents, streams element by element.",
        "(= [1 2] [1 2])", sameness<false>));
const Operation kNe(kFamily, declare("ne|!= a:any b:any -> any", "Whether two values differ.", "(!= 1 2)",
                                     sameness<true>));

const Operation kNot(kFamily,
                     declare("not x:any -> any", "True for false and 0, and false for anything else.",
                             "(not (= 1 2))", [](const Call& call) {
                               return is_stream(call[0]) ? compare_streams<Opcode::kEqual>(call)
                                                         : Value::boolean(!call[0].truthy());
                             }));

}  // namespace
}  // namespace runnel::ops
