#pragma once

#include <span>
#include <string>

#include "server/language/linker.hpp"
#include "server/language/scope.hpp"

namespace runnel::language {

/// Turns the tree of one global into expressions. Literals, names and calls are in translator.cpp;
/// what binds names is in translator_binding.cpp.
class Translator {
 public:
  Translator(Linker& linker, Global& global);
  void translate_global();

 private:
  using NodeId = protocol::NodeId;
  using Form = engine::Expression::Form;

  struct Compiled : Facts {
    const engine::Expression* expression = nullptr;
  };

  /// An expression that is taking its parts.
  struct Builder : Compiled {
    engine::Expression* building = nullptr;
    void add(const Compiled& part) {
      building->parts.push_back(part.expression);
      include(part);
    }
  };

  Builder start(Form form, NodeId id, std::uint64_t detail = 0);
  Compiled constant(NodeId id, engine::Value value, engine::Identity identity);
  Compiled string(NodeId id, const std::string& text);
  Compiled compose(Form form, NodeId id);

  Compiled translate(NodeId id);
  Compiled translate_node(NodeId id);
  Compiled translate_module();
  Compiled translate_name(NodeId id);
  Compiled translate_record(NodeId id);
  Compiled translate_call(NodeId id);
  void note_endpoint(const engine::Operation& operation, const engine::Expression& where, engine::Site site);
  Compiled translate_operation(NodeId id, const engine::Operation& operation);
  Compiled translate_argument(NodeId id, engine::Parameter::Timing timing);
  Compiled refer_to(std::uint32_t global, NodeId id);
  Compiled hoist(NodeId id);
  void check_arity(NodeId call, std::uint32_t global) const;

  Compiled translate_function(NodeId id, std::string_view name);
  Compiled translate_let(NodeId id);
  Compiled translate_block(NodeId id, std::span<const NodeId> forms);
  void define_together(Builder& block, std::span<const NodeId> definitions);
  Facts fill_lambda(engine::Lambda& lambda, Scope& scope, std::span<const std::string> parameters,
                    NodeId body);
  Compiled close(Form form, NodeId id, const engine::Lambda& lambda, const Facts& facts);
  Compiled bind(NodeId id, std::string_view name, const Compiled& value);

  /// Whether any name in the subtree satisfies `test`.
  template <class Test>
  bool mentions(NodeId id, Test test) const {
    if (tree_[id].kind == protocol::NodeKind::kVariable) return test(tree_[id].text);
    for (const NodeId child : tree_[id].children) {
      if (mentions(child, test)) return true;
    }
    return false;
  }

  engine::Site site_of(NodeId id) const { return global_.module->first_site + id; }
  [[noreturn]] void reject(NodeId id, const std::string& cause) const { throw Error(cause, tree_.place(id)); }
  void reject_infix(std::span<const NodeId> forms) const;

  Linker& linker_;
  Global& global_;
  engine::Code& code_;
  const protocol::Tree& tree_;
  Scope* scope_ = nullptr;
};

}  // namespace runnel::language
