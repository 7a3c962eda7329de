// Arithmetic on the values of patterns.
#include "server/ops/patterns/controls.hpp"

namespace runnel::ops::patterns {
namespace {

const Name kAdd("add");
const Name kSub("sub");
const Name kMul("mul");
const Name kDiv("div");

/// A note's name counts as its number. A stream stays one, and so makes the result a stream.
Value operand(const Value& value) {
  return value.is(Kind::kString) || value.is(Kind::kFraction) ? number_in(value) : value;
}

/// Controls that both records have are combined; of two words, the left one stays.
Value calculate(const Value& left, const Value& right, const Value& function) {
  if (!left.is(Kind::kRecord) && !right.is(Kind::kRecord))
    return function.as<Function>()(operand(left), operand(right));
  if (left.kind() != right.kind()) {
    fail("cannot combine ", left, " with ", right, "; say which control is meant, as in {note 12}");
    return {};
  }
  Ref<Record> result = Record::merged(right.as<Record>(), left.as<Record>());
  for (Field& field : result->items()) {
    const Value* other = right.as<Record>().find(*field.key);
    if (other == nullptr || left.as<Record>().find(*field.key) == nullptr || field.value.is(Kind::kString))
      continue;
    field.value = function.as<Function>()(field.value, operand(*other));
    result->traits |= field.value.traits();
  }
  return result;
}

template <const Name& kOperation, Structure kStructure>
Pat arithmetic(const Given& given) {
  const Value function = Ref<const Function>(find_operation(kOperation.text()));
  return paired(kStructure, to_controls(given[0]), to_controls(given[1]), calculate, function);
}

/// The list of operands, with that at `index` filled in.
Value fill_in(const Value& operands, const Value& value, const Value& index) {
  Ref<List> filled = List::of(operands.items());
  filled->items()[static_cast<std::size_t>(index.number())] = operand(value);
  return filled;
}

bool is_sound_operand(const Value& value) {
  if (value.is(Kind::kPattern)) return value.as<Pattern>().holds_sounds().value_or(false);
  return !value.is_numeric() && !value.is(Kind::kBoolean);
}

const Operation kPatAdd(kFamily, {.signature = "pat-add p:pattern q:pattern -> pattern",
                                  .help = "The sum of values or of controls, in the rhythm of both.",
                                  .example = "(pat-add #\"3 7\" #\"1 2 4\")",
                                  .run = pattern_of<arithmetic<kAdd, Structure::kBoth>>});

const Operation kPatAddLeft(kFamily, {.signature = "pat-add-left p:pattern q:pattern -> pattern",
                                      .help = "The sum of values or of controls, in the rhythm of p.",
                                      .example = "(pat-add-left #\"3 7\" #\"1 2 4\")",
                                      .run = pattern_of<arithmetic<kAdd, Structure::kLeft>>});

const Operation kPatAddRight(kFamily, {.signature = "pat-add-right p:pattern q:pattern -> pattern",
                                       .help = "The sum of values or of controls, in the rhythm of q.",
                                       .example = "(pat-add-right #\"3 7\" #\"1 2 4\")",
                                       .run = pattern_of<arithmetic<kAdd, Structure::kRight>>});

const Operation kPatSub(kFamily, {.signature = "pat-sub p:pattern q:pattern -> pattern",
                                  .help = "The difference of values or of controls, in the rhythm of both.",
                                  .example = "(pat-sub #\"3 7\" #\"1 2 4\")",
                                  .run = pattern_of<arithmetic<kSub, Structure::kBoth>>});

const Operation kPatSubLeft(kFamily, {.signature = "pat-sub-left p:pattern q:pattern -> pattern",
                                      .help = "The difference of values or of controls, in the rhythm of p.",
                                      .example = "(pat-sub-left #\"3 7\" #\"1 2 4\")",
                                      .run = pattern_of<arithmetic<kSub, Structure::kLeft>>});

const Operation kPatSubRight(kFamily, {.signature = "pat-sub-right p:pattern q:pattern -> pattern",
                                       .help = "The difference of values or of controls, in the rhythm of q.",
                                       .example = "(pat-sub-right #\"3 7\" #\"1 2 4\")",
                                       .run = pattern_of<arithmetic<kSub, Structure::kRight>>});

const Operation kPatMul(kFamily, {.signature = "pat-mul p:pattern q:pattern -> pattern",
                                  .help = "The product of values or of controls, in the rhythm of both.",
                                  .example = "(pat-mul #\"3 7\" #\"1 2 4\")",
                                  .run = pattern_of<arithmetic<kMul, Structure::kBoth>>});

const Operation kPatMulLeft(kFamily, {.signature = "pat-mul-left p:pattern q:pattern -> pattern",
                                      .help = "The product of values or of controls, in the rhythm of p.",
                                      .example = "(pat-mul-left #\"3 7\" #\"1 2 4\")",
                                      .run = pattern_of<arithmetic<kMul, Structure::kLeft>>});

const Operation kPatMulRight(kFamily, {.signature = "pat-mul-right p:pattern q:pattern -> pattern",
                                       .help = "The product of values or of controls, in the rhythm of q.",
                                       .example = "(pat-mul-right #\"3 7\" #\"1 2 4\")",
                                       .run = pattern_of<arithmetic<kMul, Structure::kRight>>});

const Operation kPatDiv(kFamily, {.signature = "pat-div p:pattern q:pattern -> pattern",
                                  .help = "The quotient of values or of controls, in the rhythm of both.",
                                  .example = "(pat-div #\"3 7\" #\"1 2 4\")",
                                  .run = pattern_of<arithmetic<kDiv, Structure::kBoth>>});

const Operation kPatDivLeft(kFamily, {.signature = "pat-div-left p:pattern q:pattern -> pattern",
                                      .help = "The quotient of values or of controls, in the rhythm of p.",
                                      .example = "(pat-div-left #\"3 7\" #\"1 2 4\")",
                                      .run = pattern_of<arithmetic<kDiv, Structure::kLeft>>});

const Operation kPatDivRight(kFamily, {.signature = "pat-div-right p:pattern q:pattern -> pattern",
                                       .help = "The quotient of values or of controls, in the rhythm of q.",
                                       .example = "(pat-div-right #\"3 7\" #\"1 2 4\")",
                                       .run = pattern_of<arithmetic<kDiv, Structure::kRight>>});

}  // namespace

bool Pattern::map_over(const Call& call, Value& result) const {
  if (std::ranges::any_of(call, is_sound_operand)) return false;
  Ref<List> plain = List::with_room(call.size());
  for (const Value& value : call) plain->add(value.is(Kind::kPattern) ? Value() : operand(value));
  // Only the patterns give the rhythm, so that adding a number does not cut long events at each cycle.
  Pat operands;
  for (std::size_t i = 0; i < call.size(); ++i) {
    if (!call[i].is(Kind::kPattern)) continue;
    const Value index = static_cast<double>(i);
    const auto fill_first = [=](const Value& value) { return fill_in(plain, value, index); };
    operands = operands ? paired(Structure::kBoth, operands, to_pattern(call[i]), fill_in, index)
                        : mapped(to_pattern(call[i]), fill_first);
  }
  const Operation* operation = &call.operation;
  result = result_of(
      call, mapped(operands, [operation](const Value& all) { return operation->call(all.items()); }));
  return true;
}

}  // namespace runnel::ops::patterns
