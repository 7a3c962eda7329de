#include "server/language/call_check.hpp"

#include <array>
#include <optional>
#include <span>

#include "shared/nearest_name.hpp"

namespace runnel::language {
namespace {

using engine::Kind;
using protocol::NodeId;
using protocol::NodeKind;

struct Literal {
  Kind kind;
  std::string_view words;
};

std::optional<Literal> literal_of(NodeKind kind) {
  switch (kind) {
    case NodeKind::kNumber:
      return Literal{Kind::kNumber, "a number"};
    case NodeKind::kRatio:
      return Literal{Kind::kFraction, "a fraction"};
    case NodeKind::kBoolean:
      return Literal{Kind::kBoolean, "true or false"};
    case NodeKind::kString:
      return Literal{Kind::kString, "the string"};
    case NodeKind::kList:
      return Literal{Kind::kList, "a list"};
    case NodeKind::kRecord:
      return Literal{Kind::kRecord, "a record"};
    case NodeKind::kFunction:
      return Literal{Kind::kFunction, "a function"};
    default:
      return std::nullopt;
  }
}

class Checker {
 public:
  Checker(const protocol::Tree& tree, const engine::Operation& operation)
      : tree_(tree), operation_(operation) {}

  void check(NodeId call) {
    auto arguments = std::span(tree_[call].children).subspan(1);
    if (operation_.takes_options_at(arguments.size())) {
      const NodeId last = arguments.back();
      if (tree_[last].kind == NodeKind::kRecord) check_options(last);
      // What is computed may or may not turn out to be the options.
      if (tree_[last].kind == NodeKind::kRecord || !literal_of(tree_[last].kind))
        arguments = arguments.first(arguments.size() - 1);
    }
    if (!operation_.check_count(arguments.size(), complaint_)) reject(call);
    for (std::size_t i = 0; i < arguments.size(); ++i) check_literal(operation_.parameter(i), arguments[i]);
  }

 private:
  void check_options(NodeId id) {
    const protocol::Node& record = tree_[id];
    for (std::size_t i = 0; i < record.names.size(); ++i) {
      if (const engine::Parameter* option = operation_.find_option(record.names[i], complaint_)) {
        check_literal(*option, record.children[i]);
        continue;
      }
      std::vector<std::string_view> names;
      for (const engine::Parameter& each : operation_.info().parameters) {
        if (each.role == engine::Parameter::Role::kOption) names.push_back(each.name);
      }
      complaint_ << did_you_mean(record.names[i], names);
      reject(record.children[i]);
    }
  }

  void check_literal(const engine::Parameter& parameter, NodeId id) {
    const std::optional<Literal> literal = literal_of(tree_[id].kind);
    if (!literal || engine::Operation::accepts(parameter.kind, literal->kind)) return;
    operation_.complain_of_kind(parameter, complaint_);
    complaint_ << literal->words;
    if (literal->kind == Kind::kString) complaint_ << " \"" << engine::cut_text(tree_[id].text, 60) << "\"";
    reject(id);
  }

  [[noreturn]] void reject(NodeId id) const { throw Error(std::string(complaint_.text()), tree_.place(id)); }

  const protocol::Tree& tree_;
  const engine::Operation& operation_;
  std::array<char, 400> memory_{};
  engine::FixedWriter complaint_{memory_};
};

}  // namespace

void check_call(const protocol::Tree& tree, NodeId call, const engine::Operation& operation) {
  Checker(tree, operation).check(call);
}

}  // namespace runnel::language
