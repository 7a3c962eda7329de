#include "protocol/tree_builder.hpp"

#include <array>
#include <cmath>

namespace runnel::protocol {

std::string past_node_limit(std::size_t nodes) {
  return "the tree is past the limit on nodes: more than " + std::to_string(nodes) + " (--max-nodes)";
}

std::string past_nesting_limit(std::size_t nesting) {
  return "the tree is past the limit on nesting: deeper than " + std::to_string(nesting) + " (--max-nesting)";
}

std::string path_step(std::string_view key) {
  std::string step = "/";
  for (const char c : key) step += c == '~' ? "~0" : c == '/' ? "~1" : std::string(1, c);
  return step;
}

NodeId TreeBuilder::add(NodeId parent, int line, int column, std::string step) {
  const auto id = static_cast<NodeId>(tree_.nodes.size());
  Node& node = tree_.nodes.emplace_back();
  node.parent = parent;
  node.line = line;
  node.column = column;
  node.step = std::move(step);
  if (id > 0) tree_.nodes[parent].children.push_back(id);
  if (id >= limits_.nodes) reject(id, past_node_limit(limits_.nodes));
  return id;
}

void TreeBuilder::check_depth(NodeId id, std::size_t depth) const {
  if (depth > limits_.nesting) reject(id, past_nesting_limit(limits_.nesting));
}

NodeKind TreeBuilder::kind_of_form(std::string_view head) {
  constexpr std::array<std::pair<std::string_view, NodeKind>, 8> kForms{{{"fn", NodeKind::kFunction},
                                                                         {"let", NodeKind::kLet},
                                                                         {"def", NodeKind::kDefine},
                                                                         {"do", NodeKind::kDo},
                                                                         {"if", NodeKind::kIf},
                                                                         {"and", NodeKind::kAnd},
                                                                         {"or", NodeKind::kOr},
                                                                         {"list", NodeKind::kList}}};
  for (const auto& [name, kind] : kForms) {
    if (head == name) return kind;
  }
  return NodeKind::kCall;
}

NodeId TreeBuilder::wrap_children(NodeId id, std::size_t first, NodeKind kind) {
  std::vector<NodeId>& children = tree_.nodes[id].children;
  std::vector<NodeId> moved(children.begin() + static_cast<std::ptrdiff_t>(first), children.end());
  children.resize(first);
  const NodeId wrapper = add(id, tree_[id].line, tree_[id].column);
  for (const NodeId child : moved) tree_.nodes[child].parent = wrapper;
  tree_.nodes[wrapper].kind = kind;
  tree_.nodes[wrapper].children = std::move(moved);
  return wrapper;
}

void TreeBuilder::finish_form(NodeId id) {
  const Node& node = tree_[id];
  const std::size_t count = node.children.size();
  if (node.kind == NodeKind::kCall) return fold_ratio(id);
  if (node.kind == NodeKind::kIf && count != 3)
    reject(id, "if expected a condition and two branches, but got " + std::to_string(count) + " parts");
  if (node.kind == NodeKind::kDo && count == 0) reject(id, "do expected at least one expression");
  if (node.kind == NodeKind::kDefine && count != 1)
    reject(id, "def expected a name and one value, but got " + std::to_string(count) + " values");
  if (node.kind != NodeKind::kFunction && node.kind != NodeKind::kLet) return;
  const std::size_t bound = node.kind == NodeKind::kLet ? node.names.size() : 0;
  if (count == bound)
    reject(id, node.kind == NodeKind::kLet ? "let expected a body after its names"
                                           : "a function needs a body after its parameters");
  if (count > bound + 1) wrap_children(id, bound, NodeKind::kDo);
}

void TreeBuilder::fold_ratio(NodeId id) {
  const auto& parts = tree_[id].children;
  const auto is_whole = [&](NodeId part) {
    return tree_[part].kind == NodeKind::kNumber && std::abs(tree_[part].number) < 0x1p53 &&
           tree_[part].number == std::floor(tree_[part].number);
  };
  if (parts.size() != 3 || tree_[parts[0]].kind != NodeKind::kVariable || tree_[parts[0]].text != "ratio")
    return;
  if (!is_whole(parts[1]) || !is_whole(parts[2]) || tree_[parts[2]].number <= 0) return;
  Node& node = tree_.nodes[id];
  node.kind = NodeKind::kRatio;
  node.numerator = static_cast<std::int64_t>(tree_[parts[1]].number);
  node.denominator = static_cast<std::int64_t>(tree_[parts[2]].number);
  node.children.clear();
  tree_.nodes.resize(id + 1);
}

}  // namespace runnel::protocol
