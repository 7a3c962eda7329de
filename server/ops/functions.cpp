// Functions of numbers, each written once as a formula that serves numbers and streams alike.
#include <numbers>

#include "server/ops/pointwise.hpp"

namespace runnel::ops {
namespace {

using dsp::Opcode;

constexpr std::string_view kFamily = "Functions of numbers";
constexpr std::string_view kWithAny = "as soon as any of its streams does";

/// Does on numbers what a Lowering does on terms.
struct OnNumbers {
  static double apply(Opcode opcode, std::initializer_list<double> operands) {
    const double* x = operands.begin();
    return dsp::evaluate(opcode, x[0], operands.size() > 1 ? x[1] : 0, operands.size() > 2 ? x[2] : 0);
  }
  static double add(double a, double b) { return a + b; }
  static double multiply(double a, double b) { return a * b; }
  static double divide(double a, double b) { return a / b; }
  static double checked(double x) { return x; }
};

/// `kFormula(maths, operand)` gives the result, where `operand(i)` is the ith argument.
template <auto kFormula, Needs kNeeds>
Value function_of(const Call& call) {
  if (std::ranges::all_of(call, is_scalar)) {
    OnNumbers numbers;
    return finite_result(call, kFormula(numbers, [&](std::size_t i) { return call[i].number(); }));
  }
  if (!any_stream(call)) return on_frames(call);
  static constexpr Recipe kRecipe{.open = open_kernel,
                                  .lower = [](Lowering& lowering, Opening& opening) -> Term {
                                    std::array<Term, 5> terms;
                                    for (std::size_t i = 0; i < opening.size(); ++i)
                                      terms[i] = lowering.of(opening, i);
                                    return kFormula(lowering, [&](std::size_t i) { return terms[i]; });
                                  }};
  return pointwise_stream(call, kRecipe, kNeeds);
}

template <Opcode kOpcode>
constexpr auto kSafe = [](auto& m, auto x) { return m.apply(kOpcode, {x(0)}); };
template <Opcode kOpcode>
constexpr auto kRisky = [](auto& m, auto x) { return m.checked(m.apply(kOpcode, {x(0)})); };
template <Opcode kOpcode>
constexpr auto kOfTwo = [](auto& m, auto x) { return m.apply(kOpcode, {x(0), x(1)}); };
template <Opcode kOpcode>
constexpr auto kRiskyOfTwo = [](auto& m, auto x) { return m.checked(m.apply(kOpcode, {x(0), x(1)})); };

Declaration declare(std::string_view signature, std::string_view help, std::string_view example,
                    Value (*run)(const Call&), double (*on_numbers)(double, double) = nullptr) {
  return {.signature = signature,
          .ends = kWithAny,
          .help = help,
          .example = example,
          .run = run,
          .flags = kPointwise,
          .on_numbers = on_numbers};
}

template <Opcode kOpcode>
double of_two_numbers(double a, double b) {
  return dsp::evaluate(kOpcode, a, b);
}

/// Keeps fractions exact, by choosing among the arguments rather than computing.
template <Opcode kOpcode>
Value extreme(const Call& call) {
  Value best = call[0];
  for (const Value& other : call.subspan(1)) {
    const std::array pair{best, other};
    if (!is_scalar(best) || !is_scalar(other)) {
      best = function_of<kOfTwo<kOpcode>, Needs::kValues>({pair, call.operation});
    } else if (dsp::evaluate(kOpcode, best.number(), other.number()) != best.number()) {
      best = other;
    }
  }
  return best;
}

const Operation kMin(kFamily, declare("min x:signal others:signal... -> any", "The least of its arguments.",
                                      "(min 2 (count))", extreme<Opcode::kMinimum>));
const Operation kMax(kFamily,
                     declare("max x:signal others:signal... -> any", "The greatest of its arguments.",
                             "(max 0 (sine 220))", extreme<Opcode::kMaximum>));

const Operation kAbs(kFamily, declare("abs x:signal -> any", "The size of a number, without its sign.",
                                      "(abs [-1 2])", [](const Call& call) {
                                        if (call[0].is(Kind::kFraction))
                                          return product_of(call[0], call[0].number() < 0 ? -1.0 : 1.0);
                                        return function_of<kSafe<Opcode::kAbsolute>, Needs::kValues>(call);
                                      }));

const Operation kMod(kFamily,
                     declare(
                         "mod x:signal divisor:signal -> any",
                         "The remainder of a division, with the divisor's sign.", "(mod (count -5) 3)",
                         [](const Call& call) -> Value {
                           Fraction x;
                           Fraction y;
                           if ((call[0].is(Kind::kFraction) || call[1].is(Kind::kFraction)) &&
                               exact_fraction(call[0], x) && exact_fraction(call[1], y)) {
                             const std::optional<Fraction> quotient = checked_divide(x, y);
                             const std::optional<Fraction> whole =
                                 quotient ? checked_multiply({floor_of(*quotient), 1}, y) : std::nullopt;
                             if (const std::optional<Fraction> rest =
                                     whole ? checked_subtract(x, *whole) : std::nullopt)
                               return make<BoxedFraction>(*rest);
                           }
                           return function_of<kRiskyOfTwo<Opcode::kModulo>, Needs::kLastDigits>(call);
                         },
                         of_two_numbers<Opcode::kModulo>));

constexpr auto kFloorDivision = [](auto& m, auto x) {
  return m.apply(Opcode::kFloor, {m.checked(m.apply(Opcode::kDivide, {x(0), x(1)}))});
};
const Operation kFloorDiv(kFamily,
                          declare("floor-div x:signal divisor:signal -> any", "A division, rounded down.",
                                  "(floor-div (count) 3)", function_of<kFloorDivision, Needs::kLastDigits>));

const Operation kPow(kFamily,
                     declare("pow x:signal exponent:signal -> any", "A number raised to a power.",
                             "(pow 2 (count))", function_of<kRiskyOfTwo<Opcode::kPower>, Needs::kValues>,
                             of_two_numbers<Opcode::kPower>));
const Operation kFloor(kFamily,
                       declare("floor x:signal -> any", "The whole number at or below.", "(floor [1.5 -1.5])",
                               function_of<kSafe<Opcode::kFloor>, Needs::kLastDigits>));

constexpr auto kCeiling = [](auto& m, auto x) {
  return m.multiply(m.apply(Opcode::kFloor, {m.multiply(x(0), -1.0)}), -1.0);
};
const Operation kCeil(kFamily, declare("ceil x:signal -> any", "The whole number at or above.",
                                       "(ceil [1.5 -1.5])", function_of<kCeiling, Needs::kLastDigits>));
const Operation kRound(kFamily,
                       declare("round x:signal -> any", "The nearest whole number; halves go away from 0.",
                               "(round [0.4 2.5])", function_of<kSafe<Opcode::kRound>, Needs::kLastDigits>));
const Operation kSqrt(kFamily, declare("sqrt x:signal -> any", "The square root.", "(sqrt 2)",
                                       function_of<kRisky<Opcode::kSquareRoot>, Needs::kValues>));
const Operation kSin(kFamily,
                     declare("sin radians:signal -> any", "The sine of an angle. `sine` is the oscillator.",
                             "(sin (* 2 pi (phasor 440)))",
                             function_of<kSafe<Opcode::kSin>, Needs::kLastDigits>));
const Operation kCos(kFamily, declare("cos radians:signal -> any", "The cosine of an angle.", "(cos pi)",
                                      function_of<kSafe<Opcode::kCos>, Needs::kLastDigits>));

constexpr auto kTangent = [](auto& m, auto x) {
  const auto sine = m.apply(Opcode::kSin, {x(0)});
  return m.divide(sine, m.apply(Opcode::kCos, {x(0)}));
};
const Operation kTan(kFamily, declare("tan radians:signal -> any", "The tangent of an angle.",
                                      "(tan (/ pi 4))", function_of<kTangent, Needs::kLastDigits>));
const Operation kTanh(kFamily,
                      declare("tanh x:signal -> any",
                              "The hyperbolic tangent: soft clipping to between -1 and 1.",
                              "(tanh (* 4 (sine 110)))", function_of<kSafe<Opcode::kTanh>, Needs::kValues>));
const Operation kExpOf(kFamily,
                       declare("exp x:signal -> any", "e to the power of a number.", "(exp (line 0 -6 1))",
                               function_of<kRisky<Opcode::kExp>, Needs::kValues>));
const Operation kLogOf(kFamily, declare("log x:signal -> any", "The natural logarithm.", "(log 10)",
                                        function_of<kRisky<Opcode::kLog>, Needs::kValues>));

constexpr double kSemitone = std::numbers::ln2 / 12;
constexpr double kDecibel = std::numbers::ln10 / 20;

constexpr auto kHzOfPitch = [](auto& m, auto x) {
  return m.multiply(m.checked(m.apply(Opcode::kExp, {m.multiply(m.add(x(0), -69.0), kSemitone)})), 440.0);
};
const Operation kMidiToHz(kFamily,
                          declare("midi->hz pitch:signal -> any",
                                  "The frequency of a pitch, where 69 is 440 Hz and 1 is a semitone.",
                                  "(midi->hz [c4 a4])", [](const Call& call) {
                                    // exp2 makes the octaves of A exact.
                                    return is_scalar(call[0])
                                               ? finite_result(call, midi_to_hz(call[0].number()))
                                               : function_of<kHzOfPitch, Needs::kValues>(call);
                                  }));

constexpr auto kPitchOfHz = [](auto& m, auto x) {
  return m.add(m.divide(m.checked(m.apply(Opcode::kLog, {m.divide(x(0), 440.0)})), kSemitone), 69.0);
};
const Operation kHzToMidi(kFamily, declare("hz->midi hz:signal -> any", "The pitch of a frequency.",
                                           "(hz->midi 440)", function_of<kPitchOfHz, Needs::kValues>));

constexpr auto kGainOfDecibels = [](auto& m, auto x) {
  return m.checked(m.apply(Opcode::kExp, {m.multiply(x(0), kDecibel)}));
};
const Operation kDbToGain(kFamily, declare("db->gain decibels:signal -> any",
                                           "The factor that changes a level by so many decibels.",
                                           "(db->gain -6)", function_of<kGainOfDecibels, Needs::kValues>));

constexpr auto kDecibelsOfGain = [](auto& m, auto x) {
  return m.divide(
      m.apply(Opcode::kLog, {m.apply(Opcode::kMaximum, {m.apply(Opcode::kAbsolute, {x(0)}), 1e-10})}),
      kDecibel);
};
const Operation kGainToDb(kFamily,
                          declare("gain->db gain:signal -> any", "A factor in decibels; silence is -200.",
                                  "(gain->db 0.5)", function_of<kDecibelsOfGain, Needs::kValues>));

constexpr auto kHeldBetween = [](auto& m, auto x) {
  return m.apply(Opcode::kMinimum, {m.apply(Opcode::kMaximum, {x(2), x(0)}), x(1)});
};
const Operation kClip(kFamily,
                      declare("clip lo:signal hi:signal x:signal -> any", "A number held between two bounds.",
                              "(clip -0.3 0.3 (sine 110))", function_of<kHeldBetween, Needs::kValues>));

constexpr auto kRescaled = [](auto& m, auto x) {
  const auto difference = [&](auto a, auto b) { return m.add(a, m.multiply(b, -1.0)); };
  const auto from = difference(x(1), x(0));
  const auto slope = m.divide(difference(x(3), x(2)), from);
  return m.add(m.multiply(difference(x(4), x(0)), slope), x(2));
};
const Operation kRescale(
    kFamily, declare("rescale from-lo:signal from-hi:signal to-lo:signal to-hi:signal x:signal -> any",
                     "Maps one range onto another, in a straight line.", "(rescale -1 1 200 800 (sine 2))",
                     function_of<kRescaled, Needs::kValues>));

constexpr auto kChosen = [](auto& m, auto x) { return m.apply(Opcode::kSelect, {x(0), x(1), x(2)}); };
const Operation kSelect(
    kFamily,
    declare("select condition:signal a:signal b:signal -> any",
            "Element by element, a where the condition is true or not 0, and otherwise b.",
            "(select (> (sine 2) 0) (sine 440) (sine 660))", [](const Call& call) {
              const auto is_truth = [](const Value& value) {
                return value.is(Kind::kBoolean) || element_of(value) == Element::kBoolean;
              };
              if (is_scalar(call[0])) return call[call[0].truthy() ? 1 : 2];
              Value chosen = function_of<kChosen, Needs::kValues>(call);
              // In a traced function this is an `if`, and a truth that it gives is fit only to decide
              // another.
              if (runtime().tracing && chosen.is(Kind::kStream) && (is_truth(call[1]) || is_truth(call[2]))) {
                const_cast<Stream&>(chosen.as<Stream>()).element = Element::kBoolean;
              }
              return chosen;
            }));

}  // namespace

Value exp_of(const Value& x) { return kExpOf(x); }
Value log_of(const Value& x) { return kLogOf(x); }

}  // namespace runnel::ops
