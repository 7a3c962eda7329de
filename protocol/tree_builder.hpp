#pragma once

#include <string>
#include <string_view>

#include "protocol/read.hpp"

namespace runnel::protocol {

std::string past_node_limit(std::size_t nodes);
std::string past_nesting_limit(std::size_t nesting);

/// The part of a JSON Pointer that leads to a field.
std::string path_step(std::string_view key);

/// What the readers of both spellings share: the limits, and the rules of the special forms.
class TreeBuilder {
 public:
  TreeBuilder(std::string source, const TreeLimits& limits) : limits_(limits) {
    tree_.source = std::move(source);
  }

  /// A new child of `parent`; the first node is the root. The reference lasts until the next is added.
  NodeId add(NodeId parent, int line, int column, std::string step = {});
  Node& operator[](NodeId id) { return tree_.nodes[id]; }

  /// Throws if `id`, which has children and lies `depth` deep, is nested beyond the limit.
  void check_depth(NodeId id, std::size_t depth) const;

  /// The kind of node that a form with this head makes; kCall for any other name.
  static NodeKind kind_of_form(std::string_view head);

  /// Once a form has its children: checks their number, and gathers several body forms into one.
  void finish_form(NodeId id);

  /// Puts the children from the `first`th on under a new node of `kind`, which takes their place.
  NodeId wrap_children(NodeId id, std::size_t first, NodeKind kind);

  [[noreturn]] void reject(NodeId id, const std::string& cause) const { throw Error(cause, tree_.place(id)); }

  Tree finish(NodeId root) {
    tree_.root = root;
    return std::move(tree_);
  }

 private:
  void fold_ratio(NodeId id);

  Tree tree_;
  TreeLimits limits_;
};

}  // namespace runnel::protocol
