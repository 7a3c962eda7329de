#include "server/engine/evaluator.hpp"

#include <typeinfo>

#include "server/engine/slots.hpp"
#include "server/engine/stream.hpp"

namespace runnel::engine {
namespace {

using Form = Expression::Form;

/// It holds copies of just the values it uses, so there are no cycles and nothing is kept needlessly.
class Closure final : public WithItems<Closure, Value, Function> {
 public:
  explicit Closure(const Lambda& code) : lambda(code) { traits = code.traits; }

  Value call(Arguments arguments) const override;
  Identity identify() const override { return combine(lambda.identity, identify_all(0, items())); }

  const Lambda& lambda;
};

/// A call in tail position, left for the caller to make once the frame is gone.
struct TailCall {
  Ref<const Function> function;
  Vector<Value> arguments;
  Site site = 0;
};

class Frame {
 public:
  Frame(const Closure& closure, Arguments arguments) : closure_(closure), slots_(closure.lambda.slots) {
    for (std::size_t i = 0; i < arguments.size(); ++i) slots_[i] = arguments[i];
  }

  Value evaluate(const Expression* expression, TailCall* tail) {
    if (!descend()) return {};
    while (true) {
      const auto& parts = expression->parts;
      switch (expression->form) {
        case Form::kDo:
          for (std::size_t i = 0; i + 1 < parts.size() && !failed(); ++i) value_of(*parts[i]);
          expression = parts.back();
          break;
        case Form::kIf: {
          const Value condition = value_of(*parts[0]);
          if (condition.is(Kind::kStream)) {
            return select(
                *expression, condition, [&] { return value_of(*parts[1]); },
                [&] { return value_of(*parts[2]); });
          }
          expression = parts[condition.truthy() ? 1 : 2];
          break;
        }
        case Form::kCall:
          return call(*expression, tail);
        case Form::kOperation:
          return operate(*expression);
        default:
          return build(*expression);
      }
    }
  }

 private:
  Value value_of(const Expression& expression) {
    if (expression.form == Form::kConstant) return expression.constant;
    if (expression.form == Form::kLocal) return slots_[expression.index];
    if (expression.form == Form::kCaptured) return closure_.items()[expression.index];
    if (expression.form == Form::kOperation) return descend() ? operate(expression) : Value();
    return evaluate(&expression, nullptr);
  }

  Value operate_on_two(const Expression& expression) {
    const std::array operands{value_of(*expression.parts[0]), value_of(*expression.parts[1])};
    if (operands[0].is(Kind::kNumber) && operands[1].is(Kind::kNumber)) {
      const double result = expression.operation->on_numbers(operands[0].number(), operands[1].number());
      if (std::isfinite(result)) return result;
    }
    const AtSite at_site(expression.site);
    return failed() ? Value() : expression.operation->call(operands);
  }

  Value operate(const Expression& expression) {
    if (expression.operation->on_numbers != nullptr && expression.parts.size() == 2)
      return operate_on_two(expression);
    const Slots arguments(expression.parts.size());
    for (std::size_t i = 0; i < expression.parts.size(); ++i) arguments[i] = value_of(*expression.parts[i]);
    if (failed()) return {};
    const AtSite at_site(expression.site);
    return expression.operation->call(arguments);
  }

  Value call(const Expression& expression, TailCall* tail) {
    const Value function = value_of(*expression.parts[0]);
    Vector<Value> arguments;
    arguments.reserve(expression.parts.size() - 1);
    for (std::size_t i = 1; i < expression.parts.size(); ++i)
      arguments.push_back(value_of(*expression.parts[i]));
    const AtSite at_site(expression.site);
    if (!function.is(Kind::kFunction)) fail("expected a function to call, but got ", function);
    if (failed()) return {};
    if (tail == nullptr) return function.as<Function>().call(arguments);
    *tail = {&function.as<Function>(), std::move(arguments), expression.site};
    return {};
  }

  [[gnu::noinline]] Value build(const Expression& expression) {
    switch (expression.form) {
      case Form::kGlobal: {
        const AtSite at_site(expression.site);
        return runtime().globals->get(expression.index);
      }
      case Form::kSampleRate:
        return runtime().settings.rate;
      case Form::kClosure:
        return close(*expression.lambda);
      case Form::kSibling:
        return sibling(*expression.lambda);
      case Form::kThunk: {
        const AtSite at_site(expression.site);
        return deferred_stream(close(*expression.lambda), expression.index == 1);
      }
      case Form::kBind:
        return slots_[expression.index] = value_of(*expression.parts[0]);
      case Form::kAnd:
      case Form::kOr:
        return connect(expression, 0);
      case Form::kList:
        return list(expression);
      case Form::kRecord:
        return record(expression);
      default:
        return value_of(expression);
    }
  }

  Ref<const Function> close(const Lambda& lambda) {
    Ref<Closure> closure = Closure::with_room(lambda.captures->size(), lambda);
    for (const Expression* capture : *lambda.captures) closure->add(value_of(*capture));
    return closure;
  }

  Ref<const Function> sibling(const Lambda& lambda) const {
    if (&lambda == &closure_.lambda) return &closure_;
    Ref<Closure> closure = Closure::with_room(closure_.items().size(), lambda);
    closure->fill(closure_.items());
    return closure;
  }

  Value list(const Expression& expression) {
    spend(static_cast<std::int64_t>(expression.parts.size() / 16));
    Ref<List> items = List::with_room(expression.parts.size());
    for (const Expression* part : expression.parts) items->add(value_of(*part));
    return items;
  }

  Value record(const Expression& expression) {
    const auto& parts = expression.parts;
    spend(static_cast<std::int64_t>(parts.size() / 16));
    Ref<Record> fields = Record::with_room(parts.size() / 2);
    for (std::size_t i = 0; i < parts.size(); i += 2)
      fields->add({&parts[i]->constant.as<String>(), value_of(*parts[i + 1])});
    return fields;
  }

  /// `and` and `or` give the value that decided them.
  Value connect(const Expression& expression, std::size_t first) {
    const bool all = expression.form == Form::kAnd;
    Value value = Value::boolean(all);
    for (std::size_t i = first; i < expression.parts.size() && !failed(); ++i) {
      value = value_of(*expression.parts[i]);
      if (value.is(Kind::kStream) && i + 1 < expression.parts.size()) {
        const auto rest = [&] { return descend() ? connect(expression, i + 1) : Value(); };
        const auto same = [&] { return value; };
        return all ? select(expression, value, rest, same) : select(expression, value, same, rest);
      }
      if (value.truthy() != all) break;
    }
    return value;
  }

  /// A choice by a stand-in is made sample by sample, so both ways are evaluated.
  template <class Yes, class No>
  [[gnu::noinline]] static Value select(const Expression& expression, const Value& condition, Yes yes,
                                        No no) {
    const AtSite at_site(expression.site);
    if ((condition.traits() & kTraced) == 0) {
      fail("expected true or false to decide by, but got a stream; `select` decides element by element");
      return {};
    }
    Value if_so = yes();
    return (*runtime().globals->code.select)(condition, std::move(if_so), no());
  }

  const Closure& closure_;
  Slots slots_;
};

const Closure* as_closure(const Function& function) {
  return typeid(function) == typeid(Closure) ? static_cast<const Closure*>(&function) : nullptr;
}

bool can_enter(const Lambda& lambda, std::size_t count) {
  if (count == lambda.parameters) return spend();
  fail(lambda.name.empty() ? std::string_view("the function") : lambda.name, " takes ", lambda.parameters,
       lambda.parameters == 1 ? " argument" : " arguments", ", but got ", count);
  return false;
}

Value Closure::call(Arguments arguments) const {
  if (!can_enter(lambda, arguments.size())) return {};
  TailCall tail;
  Value result = Frame(*this, arguments).evaluate(lambda.body, &tail);
  while (tail.function) {
    const TailCall next = std::exchange(tail, {});
    const AtSite at_site(next.site);
    const Closure* closure = as_closure(*next.function);
    if (closure == nullptr) return next.function->call(next.arguments);
    if (!can_enter(closure->lambda, next.arguments.size())) return {};
    result = Frame(*closure, next.arguments).evaluate(closure->lambda.body, &tail);
  }
  return result;
}

}  // namespace

Value Globals::get(std::uint32_t index) {
  if (states[index] == State::kKnown) return values[index];
  const Lambda& lambda = *code.globals[index];
  if (states[index] == State::kEvaluating) {
    fail(std::string_view(lambda.name),
         " is defined by itself; make it a function, or put the use after a `cons` or in a `seq`");
    return {};
  }
  states[index] = State::kEvaluating;
  const WithChance chance(hash_pair(runtime().settings.seed, hash_text(lambda.name)));
  const Scoped tracing(runtime().tracing, false);
  values[index] = Closure::with_room(0, lambda)->call({});
  states[index] = failed() ? State::kWaiting : State::kKnown;
  return values[index];
}

bool evaluate_first_argument(const Function& function, Arguments arguments, const Operation& operation,
                             Traits traits, Value& first) {
  const Closure* closure = as_closure(function);
  if (closure == nullptr || closure->lambda.parameters != arguments.size()) return false;
  const Expression& body = *closure->lambda.body;
  if (body.operation != &operation || body.parts.size() != 2 || body.parts[1]->form != Form::kThunk)
    return false;
  Traits later = body.parts[1]->lambda->traits;
  for (const Arguments reachable : {arguments, Arguments(closure->items())}) {
    for (const Value& value : reachable) later |= value.traits();
  }
  if ((later & traits) != 0) return false;
  first = Frame(*closure, arguments).evaluate(body.parts[0], nullptr);
  return true;
}

}  // namespace runnel::engine
