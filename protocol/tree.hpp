#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "shared/error.hpp"

namespace runnel::protocol {

using NodeId = std::uint32_t;

/// The special forms are recognised by the readers, so both spellings give the same nodes.
enum class NodeKind : std::uint8_t {
  kNumber,    // number
  kRatio,     // numerator, denominator (above 0); a `ratio` of anything but two integers is a call
  kBoolean,   // number is 0 or 1
  kString,    // text
  kVariable,  // text
  kCall,      // children: the function (a kVariable for a named call), then the arguments
  kList,      // children
  kRecord,    // names[i] is the key of children[i]
  kFunction,  // names are the parameters; one child (several body forms become a kDo)
  kLet,       // names[i] is bound to children[i]; the last child is the body
  kDefine,    // text is the name; one child
  kDo,        // one child or more
  kIf,        // three children
  kAnd,       // children
  kOr,        // children
};

struct Node {
  NodeKind kind = NodeKind::kNumber;
  NodeId parent = 0;
  int line = 0;  // 0 in a tree read from JSON
  int column = 0;
  std::string step;  // in a tree read from JSON: the path from the parent, such as "/2"
  double number = 0;
  std::int64_t numerator = 0;
  std::int64_t denominator = 1;
  std::string text;
  std::vector<std::string> names;
  std::vector<NodeId> children;
};

/// An expression, stored flat so that copying and freeing it never recurse.
struct Tree {
  std::string source;  // what errors call it
  std::vector<Node> nodes;
  NodeId root = 0;

  const Node& operator[](NodeId id) const { return nodes[id]; }
  Place place(NodeId id) const;
};

}  // namespace runnel::protocol
