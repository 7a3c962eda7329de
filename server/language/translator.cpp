#include "server/language/translator.hpp"

#include <algorithm>

#include "server/engine/link.hpp"
#include "server/engine/stream.hpp"
#include "server/language/call_check.hpp"
#include "server/language/name_advice.hpp"
#include "server/language/predefined.hpp"
#include "shared/nearest_name.hpp"
#include "shared/url_secrets.hpp"

namespace runnel::language {
namespace {

using engine::Operation;
using protocol::NodeKind;
using Timing = engine::Parameter::Timing;

constexpr int kMaxDepth = 3000;  // of nesting and of definitions that wait for later ones, together

/// A list this long is made once rather than each time its function is called.
constexpr std::size_t kLongList = 16;

}  // namespace

Translator::Translator(Linker& linker, Global& global)
    : linker_(linker), global_(global), code_(linker.code()), tree_(*global.module->tree) {}

void Translator::translate_global() {
  Scope scope(code_, nullptr);
  scope_ = &scope;
  const bool is_function = global_.node && tree_[*global_.node].kind == NodeKind::kFunction;
  const Compiled body = !global_.node ? translate_module()
                        : is_function ? translate_function(*global_.node, global_.lambda->name)
                                      : translate(*global_.node);
  global_.facts = body;
  global_.lambda->body = body.expression;
  global_.lambda->identity = body.identity;
  global_.lambda->slots = scope.take_slots();
  global_.lambda->captures = scope.captures();
  scope_ = nullptr;
}

Translator::Compiled Translator::translate_module() {
  const Module& module = *global_.module;
  reject_infix(module.forms);
  Builder block = start(Form::kDo, module.forms.back());
  for (global_.position = 0; global_.position < module.forms.size(); ++global_.position) {
    const NodeId form = module.forms[global_.position];
    const bool last = global_.position + 1 == module.forms.size();
    if (tree_[form].kind == NodeKind::kDefine) {
      if (last) block.add(refer_to(module.global_of.at(form), form));
    } else if (last || linker_.imported_by(module, form) == nullptr) {
      block.add(translate(form));
    }
  }
  return block;
}

/// In `(sine 440) * 0.2` all but the last form would be dropped, and the piece would be the number.
void Translator::reject_infix(std::span<const NodeId> forms) const {
  for (std::size_t i = 1; i + 1 < forms.size(); ++i) {
    const protocol::Node& node = tree_[forms[i]];
    if (node.kind == NodeKind::kVariable && node.text.size() == 1 && node.text.find_first_of("+-*/") == 0)
      reject(forms[i], "an operator comes first, inside brackets: write (" + node.text + " a b)");
  }
}

Translator::Builder Translator::start(Form form, NodeId id, std::uint64_t detail) {
  Builder builder;
  builder.expression = builder.building = &code_.expressions.emplace_back();
  builder.building->form = form;
  builder.building->site = site_of(id);
  builder.identity.content = builder.identity.chance = hash_pair(static_cast<std::uint64_t>(form), detail);
  return builder;
}

Translator::Compiled Translator::constant(NodeId id, engine::Value value, engine::Identity identity) {
  Builder builder = start(Form::kConstant, id, identity.content);
  builder.traits = value.traits();
  builder.building->constant = std::move(value);
  return builder;
}

Translator::Compiled Translator::string(NodeId id, const std::string& text) {
  const engine::String& kept = code_.strings.emplace_back(code_.texts.emplace_back(text));
  Compiled literal = constant(id, engine::Ref(&kept), kept.identify());
  // As in `engine::identify`, the secrets of a URL have no say in chance.
  literal.identity.chance =
      hash_pair(static_cast<std::uint64_t>(Form::kConstant), hash_without_secrets(text));
  return literal;
}

Translator::Compiled Translator::compose(Form form, NodeId id) {
  Builder builder = start(form, id);
  for (const NodeId child : tree_[id].children) builder.add(translate(child));
  return builder;
}

Translator::Compiled Translator::translate(NodeId id) {
  const engine::Scoped deeper(linker_.depth, linker_.depth + 1);
  if (linker_.depth > kMaxDepth)
    reject(id,
           "definitions nest more than " + std::to_string(kMaxDepth) + " deep; define each before its use");
  return translate_node(id);
}

Translator::Compiled Translator::translate_node(NodeId id) {
  const protocol::Node& node = tree_[id];
  switch (node.kind) {
    case NodeKind::kNumber:
    case NodeKind::kBoolean: {
      const engine::Value value =
          node.kind == NodeKind::kNumber ? node.number : engine::Value::boolean(node.number != 0);
      return constant(id, value, engine::identify(value));
    }
    case NodeKind::kRatio: {
      const std::optional<Fraction> fraction = make_fraction(node.numerator, node.denominator);
      if (!fraction) reject(id, "this fraction does not fit in 64 bits");
      const engine::BoxedFraction& kept = code_.fractions.emplace_back(*fraction);
      return constant(id, engine::Ref(&kept), kept.identify());
    }
    case NodeKind::kString:
      linker_.note_string(node.text, site_of(id));
      return string(id, node.text);
    case NodeKind::kVariable:
      return translate_name(id);
    case NodeKind::kCall:
      return translate_call(id);
    case NodeKind::kList: {
      const bool literal = std::ranges::all_of(
          node.children, [&](NodeId item) { return tree_[item].kind <= NodeKind::kString; });
      return literal && node.children.size() >= kLongList && scope_->in_function() ? hoist(id)
                                                                                   : compose(Form::kList, id);
    }
    case NodeKind::kRecord:
      return translate_record(id);
    case NodeKind::kFunction:
      return translate_function(id, "");
    case NodeKind::kLet:
      return translate_let(id);
    case NodeKind::kDefine:
      return translate_block(id, {&id, 1});
    case NodeKind::kDo:
      return translate_block(id, node.children);
    case NodeKind::kIf:
      return compose(Form::kIf, id);
    case NodeKind::kAnd:
      return compose(Form::kAnd, id);
    case NodeKind::kOr:
      return compose(Form::kOr, id);
  }
  reject(id, "unknown kind of node");
}

Translator::Compiled Translator::translate_record(NodeId id) {
  const protocol::Node& node = tree_[id];
  Builder record = start(Form::kRecord, id);
  for (std::size_t i = 0; i < node.names.size(); ++i) {
    record.add(string(id, node.names[i]));
    record.add(translate(node.children[i]));
  }
  return record;
}

Translator::Compiled Translator::translate_name(NodeId id) {
  const std::string& name = tree_[id].text;
  if (const Scope::Binding local = scope_->find(name); local.expression != nullptr) {
    Compiled reference;
    reference.expression = local.expression;
    reference.identity = {hash_text(name), hash_text(name)};
    reference.recursive = local.recursive;
    if (!local.lazy) return reference;
    Builder call = start(Form::kCall, id);
    call.add(reference);
    return call;
  }
  if (const auto global = linker_.find(global_, name)) return refer_to(*global, id);
  if (const Operation* operation = engine::find_operation(name)) {
    linker_.note_use(*operation);
    return constant(id, engine::Ref<const engine::Function>(operation), operation->identify());
  }
  if (name == "sample-rate") return start(Form::kSampleRate, id);
  if (const auto number = predefined_number(name)) return constant(id, *number, engine::identify(*number));

  std::vector<std::string_view> names{"pi", "sample-rate", "def", "fn", "let", "if", "do", "and", "or"};
  scope_->list_names(names);
  linker_.list_names(*global_.module, names);
  for (const engine::OperationInfo* info : engine::all_operations()) names.push_back(info->name);
  const std::string advice = advice_on_habit(name);
  reject(id, "unknown name \"" + std::string(engine::cut_text(name, 200)) + "\"" +
                 (advice.empty() ? did_you_mean(name, names) : advice));
}

Translator::Compiled Translator::refer_to(std::uint32_t index, NodeId id) {
  const Global& global = linker_.compiled(index);
  global_.uses.push_back(index);
  if (scope_->in_function()) code_.used_later[index] = true;
  Builder reference = start(Form::kGlobal, id, hash_text(global.lambda->name));
  reference.building->index = index;
  if (global.state == Global::State::kCompiled) {
    reference.include(global.facts);
  } else {
    // Nothing is known of it yet, so its source stands for it, and it may do anything but start slowly.
    reference.identity.content = hash_pair(reference.identity.content, global.module->hash);
    reference.traits = engine::kChance | engine::kLive | engine::kWide | engine::kLate;
    reference.recursive = true;
  }
  return reference;
}

Translator::Compiled Translator::hoist(NodeId id) {
  return refer_to(linker_.add_global(*global_.module, id, global_.position, ""), id);
}

Translator::Compiled Translator::translate_call(NodeId id) {
  const protocol::Node& head = tree_[tree_[id].children[0]];
  if (head.kind != NodeKind::kVariable || scope_->knows(head.text)) return compose(Form::kCall, id);
  if (const auto global = linker_.find(global_, head.text)) {
    check_arity(id, *global);
  } else if (const Module* imported = linker_.imported_by(*global_.module, id)) {
    return refer_to(imported->value, id);
  } else if (const Operation* operation = engine::find_operation(head.text)) {
    return translate_operation(id, *operation);
  }
  return compose(Form::kCall, id);
}

void Translator::check_arity(NodeId call, std::uint32_t index) const {
  const Global& global = linker_.global(index);
  const protocol::Node& definition = (*global.module->tree)[global.node.value_or(global.module->tree->root)];
  const std::size_t given = tree_[call].children.size() - 1;
  if (definition.kind != NodeKind::kFunction || definition.names.size() == given) return;
  std::string usage = "(" + global.lambda->name;
  for (const std::string& parameter : definition.names) usage += " " + parameter;
  reject(call, global.lambda->name + " takes " + std::to_string(definition.names.size()) +
                   (definition.names.size() == 1 ? " argument" : " arguments") + ", but got " +
                   std::to_string(given) + ": expected " + usage + ")");
}

void Translator::note_endpoint(const Operation& operation, const engine::Expression& where,
                               engine::Site site) {
  // An operation with kAhead opens its own link, and is here in a function only if it uses local names.
  const bool known = operation.has(engine::kAhead)
                         ? !scope_->in_function()
                         : where.form == Form::kConstant || where.form == Form::kGlobal;
  if (known && !operation.has(engine::kAhead)) code_.endpoints.push_back({operation.name(), &where, site});
  // What is not live, such as a plug-in, may be needed more than once at a time.
  code_.computes_endpoints |= !known || (operation.traits & engine::kLive) == 0;
}

Translator::Compiled Translator::translate_operation(NodeId id, const Operation& operation) {
  check_call(tree_, id, operation);
  if (operation.has(engine::kAhead) && scope_->in_function() &&
      !mentions(id, [&](const std::string& name) { return scope_->knows(name); })) {
    return hoist(id);
  }
  const auto arguments = std::span(tree_[id].children).subspan(1);
  if (operation.has(engine::kLoads) && tree_[arguments[0]].kind == NodeKind::kString) {
    code_.sounds.push_back({tree_[arguments[0]].text, site_of(arguments[0]), true});
  } else {
    linker_.note_use(operation);
  }
  Builder call = start(Form::kOperation, id, operation.identify().content);
  call.building->operation = &operation;
  call.traits = operation.traits;
  for (std::size_t i = 0; i < arguments.size(); ++i)
    call.add(translate_argument(arguments[i], operation.parameter(i).timing));
  if (operation.has(engine::kOpens))
    note_endpoint(operation, *call.building->parts[0], site_of(arguments[0]));
  if (operation.has(engine::kMixes)) call.identity.chance = engine::kMixChance;
  return call;
}

Translator::Compiled Translator::translate_argument(NodeId id, Timing timing) {
  const protocol::Node& node = tree_[id];
  const bool literal = node.kind <= NodeKind::kString;
  const bool plain_local =
      node.kind == NodeKind::kVariable && scope_->knows(node.text) && !scope_->find(node.text).lazy;
  if (timing == Timing::kNow || literal || plain_local) return translate(id);

  Scope scope(code_, scope_);
  engine::Lambda& lambda = code_.lambdas.emplace_back();
  const std::size_t first_use = global_.uses.size();
  const Facts facts = fill_lambda(lambda, scope, {}, id);
  if (timing == Timing::kWhenReached || facts.recursive) {
    for (const std::uint32_t used : std::span(global_.uses).subspan(first_use)) code_.used_later[used] = true;
    return close(Form::kThunk, id, lambda, facts);
  }

  // What is slow is better done ahead, and outside a function putting it off would only delay errors.
  const bool put_off =
      timing == Timing::kWhenNeeded && scope_->in_function() && (facts.traits & engine::kSlow) == 0;
  Builder result = start(put_off ? Form::kThunk : Form::kCall, id);
  if (put_off) {
    result.building->lambda = &lambda;
    result.building->index = 1;
    result.include(facts);
  } else {
    result.add(close(Form::kClosure, id, lambda, facts));
  }
  return result;
}

}  // namespace runnel::language
