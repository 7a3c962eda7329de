#include "server/control/inspection/syntax.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "server/engine/code.hpp"

namespace runnel::control {
namespace {

using protocol::Node;
using protocol::NodeKind;

constexpr std::size_t kBriefBytes = 48;

std::string shortened(const std::string& text) {
  if (text.size() <= kBriefBytes) return text;
  std::size_t length = kBriefBytes;
  while (length > 0 && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) --length;
  return text.substr(0, length) + "...";
}

}  // namespace

Syntax::Syntax(const language::Program& program) : program_(program) {
  for (const language::TreePointer& tree : program.trees) {
    trees_.push_back({tree.get(), size_});
    size_ += static_cast<Site>(tree->nodes.size());
  }
  // The piece's own tree comes first, and hides the others; within a tree the last definition counts.
  for (auto part = trees_.rbegin(); part != trees_.rend(); ++part) {
    const protocol::Tree& tree = *part->tree;
    for (protocol::NodeId id = 0; id < tree.nodes.size(); ++id) {
      const bool at_top = id == tree.root || tree[id].parent == tree.root;
      if (at_top && tree[id].kind == NodeKind::kDefine)
        globals_[tree[id].text] = part->first + tree[id].children.front();
    }
  }
  // A definition that the daemon stores is a whole tree, whose name only the compiled code knows.
  for (const engine::Lambda* global : program.code->globals) {
    if (global->name.empty() || global->body == nullptr || global->body->site >= size_) continue;
    const Part& part = part_of(global->body->site);
    globals_.try_emplace(global->name, part.first + part.tree->root);
  }
}

const Syntax::Part& Syntax::part_of(Site site) const {
  return *std::prev(std::ranges::upper_bound(trees_, site, {}, &Part::first));
}

const Node& Syntax::operator[](Site site) const {
  const Part& part = part_of(site);
  return (*part.tree)[site - part.first];
}

bool Syntax::is_named_call(Site site) const {
  const Node& node = (*this)[site];
  return node.kind == NodeKind::kCall &&
         (*part_of(site).tree)[node.children.front()].kind == NodeKind::kVariable;
}

std::vector<Syntax::Site> Syntax::parts(Site site) const {
  const std::vector<protocol::NodeId>& children = (*this)[site].children;
  std::vector<Site> sites(children.begin() + (is_named_call(site) ? 1 : 0), children.end());
  const Site first = part_of(site).first;
  for (Site& child : sites) child += first;
  return sites;
}

std::string Syntax::name(Site site) const {
  constexpr std::array kWords{"number", "ratio", "boolean", "string", "",   "call", "list", "record",
                              "fn",     "let",   "def",     "do",     "if", "and",  "or"};
  const Node& node = (*this)[site];
  if (is_named_call(site)) return (*part_of(site).tree)[node.children.front()].text;
  return node.kind == NodeKind::kVariable ? node.text : kWords.at(static_cast<std::size_t>(node.kind));
}

std::string Syntax::brief(Site site, int depth) const {
  const Node& node = (*this)[site];
  switch (node.kind) {
    case NodeKind::kNumber:
      return fmt::format("{}", node.number);
    case NodeKind::kRatio:
      return fmt::format("{}/{}", node.numerator, node.denominator);
    case NodeKind::kBoolean:
      return node.number != 0 ? "true" : "false";
    case NodeKind::kString:
      return '"' + shortened(node.text) + '"';
    case NodeKind::kVariable:
      return shortened(node.text);
    case NodeKind::kRecord:
      return "{...}";
    default:
      break;
  }
  const bool list = node.kind == NodeKind::kList;
  std::string text = list ? "" : shortened(name(site));
  for (const Site part : parts(site)) {
    if (!text.empty()) text += ' ';
    const bool full = depth <= 1 || text.size() > kBriefBytes;
    text += full ? "..." : brief(part, depth - 1);
    if (full) break;
  }
  return list ? "[" + text + "]" : "(" + text + ")";
}

std::optional<Syntax::Site> Syntax::definition(Site site) const {
  if ((*this)[site].kind != NodeKind::kVariable && !is_named_call(site)) return std::nullopt;
  const std::string wanted = name(site);
  const auto [tree, first] = part_of(site);
  for (protocol::NodeId inner = site - first; inner != tree->root; inner = (*tree)[inner].parent) {
    const Node& outer = (*tree)[(*tree)[inner].parent];
    if (outer.kind == NodeKind::kFunction && std::ranges::count(outer.names, wanted) > 0) return std::nullopt;
    const bool local_body = outer.kind == NodeKind::kDo && (*tree)[inner].parent != tree->root;
    if (outer.kind != NodeKind::kLet && !local_body) continue;
    std::optional<Site> found;
    for (std::size_t i = 0; i < outer.children.size(); ++i) {
      const Node& child = (*tree)[outer.children[i]];
      if (child.kind == NodeKind::kDefine && child.text == wanted) found = first + child.children.front();
      if (outer.children[i] == inner) break;
      if (i < outer.names.size() && outer.names[i] == wanted) found = first + outer.children[i];
    }
    if (found) return found;
  }
  const auto global = globals_.find(wanted);
  return global == globals_.end() ? std::nullopt : std::optional(global->second);
}

}  // namespace runnel::control
