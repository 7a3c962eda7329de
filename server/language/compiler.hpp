#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "protocol/tree.hpp"
#include "server/engine/notice.hpp"

namespace runnel::engine {
struct Code;
}

namespace runnel::language {

using TreePointer = std::shared_ptr<const protocol::Tree>;

/// What a piece may refer to beyond itself and the built-in operations.
struct Surroundings {
  /// The server's definitions, by name. A program keeps the ones it was compiled with.
  const std::map<std::string, TreePointer, std::less<>>* definitions = nullptr;

  /// Reads the piece that `(import "name")` in `importer` means; throws Error. The same file must give
  /// the same `Tree::source`.
  std::function<TreePointer(const std::string& name, const protocol::Tree& importer)> import;
};

/// A checked, immutable program.
struct Program {
  std::shared_ptr<const engine::Code> code;
  std::vector<TreePointer> trees;  // in the order that sites number their nodes

  Place place(engine::Site site) const;
};

/// Throws Error for the first mistake. Safe on any thread but the audio thread.
Program compile(TreePointer piece, const Surroundings& surroundings = {});

}  // namespace runnel::language
