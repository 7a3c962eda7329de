// The four operations of arithmetic, which keep fractions exact.
#include "server/ops/pointwise.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Arithmetic";
constexpr std::string_view kWithAny = "as soon as any of its streams does";
constexpr std::string_view kWithLongest = "with the longest of its streams; a number does not prolong it";

using Exactly = std::optional<Fraction> (*)(Fraction, Fraction);

/// A fraction with a fraction or a whole number gives a fraction.
Value on_scalars(const Operation& operation, const Value& a, const Value& b, double inexact,
                 Exactly exactly) {
  Fraction x;
  Fraction y;
  if ((a.is(Kind::kFraction) || b.is(Kind::kFraction)) && exact_fraction(a, x) && exact_fraction(b, y) &&
      std::isfinite(inexact)) {
    if (const std::optional<Fraction> result = exactly(x, y)) return make<BoxedFraction>(*result);
    fail(operation.name(), " of ", a, " and ", b, " overflows a fraction of 64 bits");
  }
  if (std::isfinite(inexact)) return inexact;
  const std::array operands{a, b};
  return finite_result({operands, operation}, inexact);
}

/// A product begins when the later of its factors does.
double latest_onset(Opening& opening) {
  double onset = -kNever;
  for (std::size_t i = 0; i < opening.size(); ++i) {
    if (opening[i].is(Kind::kStream))
      onset = std::max(onset, onset_of(opening[i].as<Stream>(), opening.context_for(i)));
  }
  return onset == -kNever ? opening.context.start : onset;
}

template <Term (Lowering::*kCombine)(Term, Term)>
Term lower_pair(Lowering& lowering, Opening& opening) {
  const Term first = lowering.of(opening, 0);
  return (lowering.*kCombine)(first, lowering.of(opening, 1));
}

template <Term (Lowering::*kCombine)(Term, Term)>
Value on_streams(const Operation& operation, const Value& a, const Value& b, Needs needs) {
  static constexpr Recipe kRecipe{.open = open_kernel, .onset = latest_onset, .lower = lower_pair<kCombine>};
  const std::array operands{a, b};
  return pointwise_stream({operands, operation}, kRecipe, needs);
}

bool has_frames_only(const Call& call) { return !std::ranges::all_of(call, is_scalar) && !any_stream(call); }

Value add_all(const Call& call);
Value multiply_all(const Call& call);

const Operation kAdd(kFamily, {.signature = "add|+ terms:signal... -> any",
                               .ends = kWithLongest,
                               .help = "The sum of numbers, or of streams element by element: a mix.",
                               .example = "(+ [1 2 3 4] [10 20])",
                               .run = add_all,
                               .flags = kPointwise | kMixes,
                               .on_numbers = [](double a, double b) { return a + b; }});

const Operation kMul(
    kFamily, {.signature = "mul|* factors:signal... -> any",
              .ends = kWithAny,
              .help = "The product of numbers, or of streams element by element: a gain or an envelope.",
              .example = "(* 0.2 (sine 440) (line 1 0 0.5))",
              .run = multiply_all,
              .flags = kPointwise,
              .on_numbers = [](double a, double b) { return a * b; }});

Value add_all(const Call& call) {
  if (call.size() == 2 && call[0].is(Kind::kNumber) && call[1].is(Kind::kNumber))
    return finite_result(call, call[0].number() + call[1].number());
  if (has_frames_only(call)) return on_frames(call);
  Value offset;
  Vector<Value> streams;
  for (const Value& term : call) {
    if (is_scalar(term)) {
      offset = on_scalars(kAdd, offset, term, offset.number() + term.number(), checked_add);
    } else {
      streams.push_back(term);
    }
  }
  if (streams.empty()) return offset;
  Value sum = streams.size() == 1 ? streams[0] : sum_of_streams({streams, kAdd});
  return streams.size() > 1 && !offset.truthy()
             ? sum
             : on_streams<&Lowering::add>(kAdd, sum, offset, Needs::kValues);
}

Value multiply_all(const Call& call) {
  if (call.size() == 2 && call[0].is(Kind::kNumber) && call[1].is(Kind::kNumber))
    return finite_result(call, call[0].number() * call[1].number());
  if (has_frames_only(call)) return on_frames(call);
  Value product = call.empty() ? 1.0 : call[0];
  for (std::size_t i = 1; i < call.size(); ++i) product = product_of(product, call[i]);
  return product;
}

Value negate(const Value& value) { return value.is(Kind::kNumber) ? -value.number() : kMul(-1.0, value); }

const Operation kNeg(kFamily, {.signature = "neg x:signal -> any",
                               .ends = kWithAny,
                               .help = "The opposite of a number, or of each element.",
                               .example = "(neg [1 -2])",
                               .run = [](const Call& call) { return negate(call[0]); },
                               .flags = kPointwise});

const Operation kSub(kFamily, {.signature = "sub|- x:signal others:signal... -> any",
                               .ends = kWithLongest,
                               .help = "The first less the others; with one argument, its opposite.",
                               .example = "(- [1 2] [10 20 30])",
                               .run = [](const Call& call) -> Value {
                                 if (call.size() == 1) return negate(call[0]);
                                 if (call.size() == 2) return kAdd(call[0], negate(call[1]));
                                 Vector<Value> terms;
                                 for (const Value& term : call)
                                   terms.push_back(terms.empty() ? term : negate(term));
                                 return kAdd.call(terms);
                               },
                               .flags = kPointwise,
                               .on_numbers = [](double a, double b) { return a - b; }});

Value divide(const Operation& operation, const Value& a, const Value& b) {
  if (is_scalar(b) && b.number() == 0) {
    fail("division by zero");
    return {};
  }
  if (is_scalar(a) && is_scalar(b))
    return on_scalars(operation, a, b, a.number() / b.number(), checked_divide);
  return on_streams<&Lowering::divide>(operation, a, b, Needs::kRatios);
}

const Operation kDiv(kFamily, {.signature = "div|/ x:signal divisors:signal... -> any",
                               .ends = kWithAny,
                               .help = "The first divided by the others; with one argument, 1 divided by it.",
                               .example = "(/ (+ (sine 440) (sine 660)) 4)",
                               .run =
                                   [](const Call& call) {
                                     if (has_frames_only(call)) return on_frames(call);
                                     Value quotient =
                                         call.size() == 1 ? divide(call.operation, 1.0, call[0]) : call[0];
                                     for (const Value& divisor : call.subspan(1))
                                       quotient = divide(call.operation, quotient, divisor);
                                     return quotient;
                                   },
                               .flags = kPointwise,
                               .on_numbers = [](double a, double b) { return a / b; }});

const Operation kRatio(
    kFamily,
    {.signature = "ratio numerator:number denominator:number -> number",
     .help = "An exact fraction of two whole numbers or fractions; `1/4` is short for `(ratio 1 4)`.",
     .example = "(+ (ratio 1 3) 1/6)",
     .run = [](const Call& call) {
       Fraction numerator;
       Fraction denominator;
       if (!exact_fraction(call[0], numerator) || !exact_fraction(call[1], denominator)) {
         fail("ratio expected whole numbers or fractions, but got ", call[0], " and ", call[1]);
       }
       return divide(call.operation, make<BoxedFraction>(numerator), call[1]);
     }});

}  // namespace

Value product_of(const Value& a, const Value& b) {
  if (is_scalar(a) && is_scalar(b)) return on_scalars(kMul, a, b, a.number() * b.number(), checked_multiply);
  // An envelope inside a pan is worked out once rather than for each side, and joins the voice's kernel.
  Value panned;
  if (scale_inside_pan(a, b, panned) || scale_inside_pan(b, a, panned)) return panned;
  return on_streams<&Lowering::multiply>(kMul, a, b, Needs::kRatios);
}

}  // namespace runnel::ops
