#include "protocol/tree.hpp"

namespace runnel::protocol {

Place Tree::place(NodeId id) const {
  Place place{source, nodes[id].line, nodes[id].column, "", true};
  for (; place.line == 0 && id != root; id = nodes[id].parent) place.path.insert(0, nodes[id].step);
  return place;
}

}  // namespace runnel::protocol
