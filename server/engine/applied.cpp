#include "server/engine/applied.hpp"

#include "server/engine/mixer.hpp"
#include "server/engine/sequence.hpp"

#include "server/engine/mappable.hpp"

namespace runnel::engine {
namespace {

Element element_for(const Call& call, Holds holds) {
  if (holds == Holds::kSubjects) return element_of(call[call.operation.subject(call)]);

  Element element = call.empty() ? Element::kExact : element_of(call[0]);
  for (const Value& argument : call) element = either(element, element_of(argument));
  return element;
}

bool inputs_are_endless(const Call& call) {
  for (std::size_t i = 0; i < call.size(); ++i) {
    if (!call[i].is_object()) continue;
    const ParameterKind kind = call.operation.parameter(i).kind;
    if ((kind == ParameterKind::kSignal || kind == ParameterKind::kStream) && !is_endless(call[i]))
      return false;
  }
  return true;
}

}  // namespace

Context Opening::context_for(std::size_t index) const {
  const bool same = call.operation.has(kSameChance) && index == call.operation.subject(call);
  return same ? context : context.branch(index);
}

double Opening::first(std::size_t index) {
  double number = 0;
  if (!first_number(call[index], context_for(index), number)) empty = true;
  if (std::isfinite(number)) return number;
  fail(call.operation.name(), " expected a finite number for `", call.operation.parameter(index).name, "`");
  return 0;
}

double Opening::fail_negative(std::size_t index, double value) const {
  fail(call.operation.name(), " expected 0 or more for `", call.operation.parameter(index).name,
       "`, but got ", value);
  return 0;
}

Applied::Applied(const Operation& made_by, const Recipe& played_by) : operation(made_by), recipe(played_by) {
  traits = operation.traits;
  is_applied = true;
  if (recipe.unwrap != nullptr) shape = Shape::kWrapper;
  if (recipe.enter != nullptr) shape = Shape::kMix;
  if (recipe.parts != nullptr) {
    shape = Shape::kSequence;
    traits |= kLate;
  }
}

Ref<Cursor> Applied::open(const Context& context) const {
  if (shape == Shape::kMix) return open_mixer(*this, context);
  if (shape == Shape::kSequence) return open_sequence(*this, context);
  Opening opening(*this, context);
  Ref<Cursor> cursor = recipe.open(opening);
  return opening.empty || !cursor ? ended_cursor() : cursor;
}

Ref<const Stream> Applied::unwrap(Context& context) const {
  Opening opening(*this, context);
  Ref<const Stream> inner = recipe.unwrap(opening, context);
  return opening.empty ? empty_stream() : inner;
}

Ref<Parts> Applied::parts(const Context& context) const {
  Opening opening(*this, context);
  Ref<Parts> made = recipe.parts(opening);
  return opening.empty ? nullptr : made;
}

void Applied::enter(Score& score, const Context& context) const {
  Opening opening(*this, context);
  recipe.enter(opening, score);
}

double Applied::onset(const Context& context) const {
  if (recipe.onset != nullptr) {
    Opening opening(*this, context);
    return recipe.onset(opening);
  }
  if (shape != Shape::kWrapper) return context.start;
  Context inner = context;
  return onset_of(*unwrap(inner), inner);
}

Identity Applied::compute_identity() const {
  Identity identity = identify_all(operation.identify().content, items());
  if (operation.has(kMixes) && shape == Shape::kMix) {
    identity.chance = kMixChance;
  } else if (operation.has(kSameChance)) {
    identity.chance = engine::identify(items()[operation.subject(items())]).chance;
  } else if (operation.has(kGathers) && !items().empty()) {
    const Applied* first = applied_of(items()[0]);
    identity.chance = engine::identify(items()[0]).chance;
    // Grouping the same operation changes nothing.
    if (first == nullptr || &first->operation != &operation)
      identity.chance = hash_pair(operation.identify().chance, identity.chance);
  }
  return identity;
}

Ref<Applied> apply_recipe(const Call& call, const Recipe& recipe, Holds holds, Ends ends) {
  static_assert(static_cast<int>(Holds::kSound) == static_cast<int>(Element::kSound));
  Ref<Applied> stream = Applied::with_room(call.size(), call.operation, recipe);
  stream->fill(call);
  for (std::size_t i = 0; i < call.size(); ++i) {
    if (call[i].is(Kind::kPattern) && call.operation.parameter(i).kind != ParameterKind::kPattern)
      stream->traits |= call[i].as<Mappable>().traits_when_played();
  }
  stream->element = holds <= Holds::kSound ? static_cast<Element>(holds) : element_for(call, holds);
  stream->endless = ends == Ends::kNotAtAll || (ends == Ends::kWithInputs && inputs_are_endless(call));
  return stream;
}

}  // namespace runnel::engine
