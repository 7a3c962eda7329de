#pragma once

#include <cstdint>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "server/engine/code.hpp"

namespace runnel::language {

/// The local names of one function, or of several that were defined together and share their captures.
class Scope {
 public:
  /// How a local name is reached from inside this scope.
  struct Binding {
    const engine::Expression* expression = nullptr;
    bool recursive = false;  // it names a function whose body is being compiled
    bool lazy = false;       // a value defined by itself: the expression gives a function to call for it
  };

  /// `written` tells a function of the piece from one that the compiler makes round an argument.
  Scope(engine::Code& code, Scope* enclosing, bool written = false)
      : code_(code),
        enclosing_(enclosing),
        captures_(code.capture_lists.emplace_back()),
        in_function_(written || (enclosing != nullptr && enclosing->in_function_)) {}

  /// Gives the name a new slot, and returns it.
  std::uint32_t bind(std::string_view name);
  void bind(std::string_view name, Binding binding);

  /// `forget(mark())` takes back the names bound in between.
  std::size_t mark() const { return order_.size(); }
  void forget(std::size_t mark);

  /// Captures the name if it belongs to an enclosing function. No expression means it is not local.
  Binding find(std::string_view name);
  bool knows(std::string_view name) const;
  void list_names(std::vector<std::string_view>& names) const;

  /// The slots used since the last call.
  std::uint32_t take_slots() { return std::exchange(slots_, 0); }

  const std::vector<const engine::Expression*>* captures() const { return &captures_; }
  bool in_function() const { return in_function_; }

 private:
  const engine::Expression* reference(engine::Expression::Form form, std::size_t index);

  engine::Code& code_;
  Scope* enclosing_;
  std::vector<const engine::Expression*>& captures_;
  bool in_function_;
  std::unordered_map<std::string_view, std::vector<Binding>> bound_;  // innermost last
  std::unordered_map<std::string_view, Binding> captured_;
  std::vector<std::string_view> order_;
  std::uint32_t slots_ = 0;
};

}  // namespace runnel::language
