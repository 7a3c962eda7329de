#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/language/compiler.hpp"

namespace runnel::control {

/// The trees of a program, read by site. The program must outlive it.
class Syntax {
 public:
  using Site = engine::Site;

  explicit Syntax(const language::Program& program);

  Site size() const { return size_; }
  Site root() const { return program_.trees.front()->root; }
  const protocol::Node& operator[](Site site) const;
  Place place(Site site) const { return program_.place(site); }

  /// Its children, without the name of what a call calls.
  std::vector<Site> parts(Site site) const;

  /// What a call calls, a variable's name, or the word for any other form.
  std::string name(Site site) const;

  /// One short line, such as "(lowpass 1200 (saw ...))".
  std::string brief(Site site, int depth = 2) const;

  /// The value that a `let` or `def` gave to the name that a variable or a call uses.
  std::optional<Site> definition(Site site) const;

 private:
  struct Part {
    const protocol::Tree* tree;
    Site first;
  };

  const Part& part_of(Site site) const;
  bool is_named_call(Site site) const;

  const language::Program& program_;
  std::vector<Part> trees_;
  std::map<std::string_view, Site> globals_;
  Site size_ = 0;
};

}  // namespace runnel::control
