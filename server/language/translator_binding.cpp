#include <unordered_set>

#include "server/language/translator.hpp"
#include "shared/hash.hpp"

namespace runnel::language {

using protocol::NodeKind;

Facts Translator::fill_lambda(engine::Lambda& lambda, Scope& scope, std::span<const std::string> parameters,
                              NodeId body) {
  const engine::Scoped inside(scope_, &scope);
  const std::size_t mark = scope.mark();
  Facts facts;
  std::unordered_set<std::string_view> seen;
  for (const std::string& name : parameters) {
    if (!seen.insert(name).second) reject(tree_[body].parent, "the parameter `" + name + "` is named twice");
    scope.bind(name);
    facts.include({{hash_text(name), hash_text(name)}});
  }
  const Compiled compiled = translate(body);
  scope.forget(mark);
  facts.include(compiled);
  lambda.parameters = static_cast<std::uint32_t>(parameters.size());
  lambda.slots = scope.take_slots();
  lambda.body = compiled.expression;
  lambda.captures = scope.captures();
  lambda.identity = facts.identity;
  lambda.traits = facts.traits;
  return facts;
}

Translator::Compiled Translator::close(Form form, NodeId id, const engine::Lambda& lambda,
                                       const Facts& facts) {
  Builder closure = start(form, id);
  closure.building->lambda = &lambda;
  closure.include(facts);
  return closure;
}

Translator::Compiled Translator::translate_function(NodeId id, std::string_view name) {
  Scope scope(code_, scope_, true);
  engine::Lambda& lambda = code_.lambdas.emplace_back();
  lambda.name = name;
  return close(Form::kClosure, id, lambda,
               fill_lambda(lambda, scope, tree_[id].names, tree_[id].children[0]));
}

Translator::Compiled Translator::bind(NodeId id, std::string_view name, const Compiled& value) {
  Builder binding = start(Form::kBind, id, hash_text(name));
  binding.add(value);
  binding.building->index = scope_->bind(name);
  return binding;
}

Translator::Compiled Translator::translate_let(NodeId id) {
  const protocol::Node& node = tree_[id];
  const std::size_t mark = scope_->mark();
  Builder block = start(Form::kDo, id);
  for (std::size_t i = 0; i < node.names.size(); ++i)
    block.add(bind(id, node.names[i], translate(node.children[i])));
  block.add(translate(node.children.back()));
  scope_->forget(mark);
  return block;
}

Translator::Compiled Translator::translate_block(NodeId id, std::span<const NodeId> forms) {
  const auto defines_function = [&](NodeId form) {
    return tree_[form].kind == NodeKind::kDefine &&
           tree_[tree_[form].children[0]].kind == NodeKind::kFunction;
  };
  reject_infix(forms);
  const std::size_t mark = scope_->mark();
  Builder block = start(Form::kDo, id);
  for (std::size_t taken = 0; !forms.empty(); forms = forms.subspan(taken)) {
    const protocol::Node& node = tree_[forms[0]];
    for (taken = 0; taken < forms.size() && defines_function(forms[taken]);) ++taken;
    const bool defines = node.kind == NodeKind::kDefine;
    const bool by_itself =
        defines && taken == 0 && !scope_->knows(node.text) &&
        mentions(node.children[0], [&](const std::string& name) { return name == node.text; });
    if (taken > 0 || by_itself) {
      define_together(block, forms.first(taken = std::max<std::size_t>(taken, 1)));
    } else {
      block.add(defines ? bind(forms[0], node.text, translate(node.children[0])) : translate(forms[0]));
      taken = 1;
    }
  }
  scope_->forget(mark);
  return block;
}

// Functions defined one after another may call each other. They share one list of captures, so each can
// make a closure of any other from its own, and none has to hold another.
void Translator::define_together(Builder& block, std::span<const NodeId> definitions) {
  const auto is_function = [&](NodeId definition) {
    return tree_[tree_[definition].children[0]].kind == NodeKind::kFunction;
  };
  Scope scope(code_, scope_, true);
  std::vector<engine::Lambda*> lambdas;
  for (const NodeId definition : definitions) {
    lambdas.push_back(&code_.lambdas.emplace_back());
    lambdas.back()->name = tree_[definition].text;
    scope.bind(tree_[definition].text, {close(Form::kSibling, definition, *lambdas.back(), {}).expression,
                                        true, !is_function(definition)});
  }
  Facts facts;
  for (std::size_t i = 0; i < definitions.size(); ++i) {
    const NodeId value = tree_[definitions[i]].children[0];
    facts.include(is_function(definitions[i])
                      ? fill_lambda(*lambdas[i], scope, tree_[value].names, tree_[value].children[0])
                      : fill_lambda(*lambdas[i], scope, {}, value));
  }
  for (std::size_t i = 0; i < definitions.size(); ++i) {
    lambdas[i]->traits = facts.traits;
    lambdas[i]->identity = engine::combine(lambdas[i]->identity, facts.identity);
    Compiled value = close(Form::kClosure, definitions[i], *lambdas[i], facts);
    if (!is_function(definitions[i])) {
      Builder call = start(Form::kCall, definitions[i]);
      call.add(value);
      value = call;
    }
    block.add(bind(definitions[i], tree_[definitions[i]].text, value));
  }
}

}  // namespace runnel::language
