#include "server/language/compiler.hpp"

#include "server/language/linker.hpp"

namespace runnel::language {

Place Program::place(engine::Site site) const {
  for (const TreePointer& tree : trees) {
    if (site < tree->nodes.size()) return tree->place(site);
    site -= static_cast<engine::Site>(tree->nodes.size());
  }
  return {};
}

Program compile(TreePointer piece, const Surroundings& surroundings) {
  return Linker(std::move(piece), surroundings).link();
}

}  // namespace runnel::language
