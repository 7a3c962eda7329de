#include "protocol/tree_size.hpp"

#include "protocol/tree_builder.hpp"

namespace runnel::protocol {
namespace {

using Kind = Skimmer::Kind;
using Token = Skimmer::Token;

/// Each function takes the tokens of what it is named after, up to and with the closing bracket.
class NodeCounter {
 public:
  NodeCounter(Skimmer& skimmer, const std::string& source, const TreeLimits& limits)
      : skimmer_(skimmer), source_(source), limits_(limits) {}

  std::size_t nodes() const { return nodes_; }

  void piece() {
    if (skimmer_.is_json()) return expression(skimmer_.next(), 1);
    nodes_ = 1;  // the `do` around its forms
    children(0, 0);
  }

  void expression(const Token& first, std::size_t depth) {
    add(first, first.kind == Kind::kPattern ? 3 : 1);
    if (first.kind != Kind::kOpen) return;
    if (first.is("{")) {
      record(first, depth);
    } else if (first.is("[") && !skimmer_.is_json()) {
      check_depth(first, depth);
      children(depth, 0);
    } else {
      form(first, depth);
    }
  }

 private:
  struct PathStep {
    const PathStep* before;
    std::size_t index;
    const Token* key = nullptr;  // in a record
  };

  std::size_t children(std::size_t depth, std::size_t first_index) {
    std::size_t count = 0;
    for (;; ++count) {
      const Token first = skimmer_.next();
      if (first.kind == Kind::kClose || first.kind == Kind::kEnd) return count;
      child(first, depth, first_index + count);
    }
  }

  void child(const Token& first, std::size_t depth, std::size_t index, const Token* key = nullptr) {
    const PathStep step{last_step_, index, key};
    last_step_ = &step;
    expression(first, depth + 1);
    last_step_ = step.before;
  }

  void record(const Token& open, std::size_t depth) {
    check_depth(open, depth);
    for (Token key, value; skimmer_.next_inside(key) && skimmer_.next_inside(value);)
      child(value, depth, 0, &key);
  }

  void form(const Token& open, std::size_t depth) {
    Token head;
    if (!skimmer_.next_inside(head)) return;
    const std::string_view name = !skimmer_.is_json() ? head.text : head.unquoted();
    if (name == "var" && skimmer_.is_json()) return skimmer_.leave();
    if (name == "ratio" && take_fraction()) return;
    check_depth(open, depth);
    const NodeKind kind = TreeBuilder::kind_of_form(name);
    if (kind == NodeKind::kCall) child(head, depth, 0);
    if (kind != NodeKind::kFunction && kind != NodeKind::kLet && kind != NodeKind::kDefine) {
      children(depth, 1);
      return;
    }
    Token names;
    if (!skimmer_.next_inside(names)) return;
    if (kind == NodeKind::kLet && names.kind == Kind::kOpen) {
      bindings(depth);
    } else {
      skimmer_.pass(names);
    }
    const bool defines_function = kind == NodeKind::kDefine && names.kind == Kind::kOpen;
    if (defines_function) add(open, 1);
    if (children(depth + (defines_function ? 1 : 0), 2) > 1) add(open, 1);  // a `do` around the body
  }

  void bindings(std::size_t depth) {
    const PathStep all{last_step_, 1};
    PathStep each{&all, 0};
    last_step_ = &each;
    for (Token pair, name; skimmer_.next_inside(pair); ++each.index) {
      if (pair.kind == Kind::kOpen && skimmer_.next_inside(name)) children(depth, 1);
    }
    last_step_ = all.before;
  }

  /// A `ratio` of two numbers is one node.
  bool take_fraction() {
    Skimmer ahead = skimmer_;
    const auto takes_number = [&] {
      const Token token = ahead.next();
      return token.kind == Kind::kWord && token.text[0] <= '9';
    };
    if (!takes_number() || !takes_number() || ahead.next().kind != Kind::kClose) return false;
    skimmer_ = ahead;
    return true;
  }

  void add(const Token& token, std::size_t nodes) {
    nodes_ += nodes;
    if (nodes_ > limits_.nodes) reject(token, past_node_limit(limits_.nodes));
  }

  void check_depth(const Token& token, std::size_t depth) const {
    if (depth > limits_.nesting) reject(token, past_nesting_limit(limits_.nesting));
  }

  [[noreturn]] void reject(const Token& token, const std::string& cause) const {
    if (!skimmer_.is_json())
      throw Error(cause, place_in(skimmer_.text(), skimmer_.offset_of(token), source_));
    std::string path;
    for (const PathStep* step = last_step_; step != nullptr; step = step->before)
      path.insert(
          0, step->key != nullptr ? path_step(step->key->unquoted()) : "/" + std::to_string(step->index));
    throw Error(cause, {source_, 0, 0, path, true});
  }

  Skimmer& skimmer_;
  const std::string& source_;
  TreeLimits limits_;
  std::size_t nodes_ = 0;
  const PathStep* last_step_ = nullptr;  // the steps are on the stack
};

}  // namespace

std::size_t measure_expression(Skimmer& skimmer, const Token& first, const TreeLimits& limits) {
  const std::string no_source;
  const std::ptrdiff_t outside = skimmer.depth() - (first.kind == Kind::kOpen ? 1 : 0);
  NodeCounter counter(skimmer, no_source, limits);
  try {
    counter.expression(first, 1);
  } catch (const Error&) {
    skimmer.return_to(outside);
    throw;
  }
  return counter.nodes();
}

std::size_t check_piece_size(std::string_view text, Skimmer::Spelling spelling, const std::string& source,
                             const TreeLimits& limits) {
  Skimmer skimmer(text, spelling);
  NodeCounter counter(skimmer, source, limits);
  counter.piece();
  return counter.nodes();
}

}  // namespace runnel::protocol
