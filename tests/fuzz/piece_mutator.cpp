#include "tests/fuzz/piece_mutator.hpp"

#include <array>
#include <random>

#include "protocol/read.hpp"
#include "protocol/write.hpp"
#include "server/engine/operation_info.hpp"

namespace runnel::fuzz {
namespace {

using protocol::NodeId;
using protocol::NodeKind;
using protocol::Tree;

// clang-format off
constexpr std::array kNumbers{
    "0", "-0", "1", "-1", "2", "3", "0.5", "-0.5", "0.001", "1e-9", "1e-300", "64", "65", "1025", "65537", "1e6",
    "2147483648", "-2147483649", "1e12", "9007199254740992", "1e18", "1e19", "-1e19", "1e39", "1e308", "-1e308",
    "(first (sqrt (const -1)))", "(first (* 10 [1e308]))", "(first (* -10 [1e308]))",
    "1/3", "1/9007199254740991", "9007199254740991/2"};
constexpr std::array kOddities{
    "[]", "[[]]", "{}", "\"\"", "\"é\"", "true", "(empty)", "(silence)", "(count)", "(fn (x) x)", "(fn () 1)",
    "(fn (a b) b)", "[1 \"a\" [2]]", "(channels 1 2 3)", "(seq [1] (channels 1 2))", "(noise)", "#\"0 <1 2>*3\"",
    "(sqrt (noise))", "(* 1e39 (noise))",
    "(rand -1e18 1e18)", "(tcp-in 1)", "(udp-in 2)", "(crowd-joins)", "(sample \"stereo.wav\")"};
// Each puts the part, for `@`, where it is copied, made late, mixed or traced.
constexpr std::array kSettings{
    "(seq [0] (defer (fn () @)))", "(bind (fn (rest) rest) (take 3 @))", "(cycle (take 5 @))", "(const @)", "[@ @]",
    "(simrep 9 (fn (i) @))", "(map (fn (x) @) (noise))", "(drop 2000 @)", "(share @)", "(stretch 0.01 @)"};
// clang-format on

class Mutator {
 public:
  Mutator(std::string_view piece, unsigned seed) : tree_(protocol::read_piece(piece)), chance_(seed) {}

  std::string mutate() {
    const NodeId part = any_part(tree_);
    put(tree_, part, replacement_for(part));
    return protocol::write_text(tree_);
  }

 private:
  template <class Choices>
  auto any(const Choices& choices) {
    return choices[chance_() % choices.size()];
  }

  Tree any_example() { return protocol::read_text(any(engine::all_operations())->example); }

  /// Any node but the name in a call.
  NodeId any_part(const Tree& tree) {
    std::vector<NodeId> parts{tree.root};
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const protocol::Node& node = tree[parts[i]];
      parts.insert(parts.end(), node.children.begin() + (node.kind == NodeKind::kCall ? 1 : 0),
                   node.children.end());
    }
    return any(parts);
  }

  static std::string spelling(Tree tree, NodeId part) {
    tree.root = part;
    return protocol::write_text(tree);
  }

  /// A variable is written just as it is named, so it can stand for any text.
  static void put(Tree& tree, NodeId part, std::string text) {
    tree.nodes[part] = {};
    tree.nodes[part].kind = NodeKind::kVariable;
    tree.nodes[part].text = std::move(text);
  }

  std::string replacement_for(NodeId part) {
    const protocol::Node& node = tree_[part];
    if (node.kind == NodeKind::kNumber && chance_() % 3 != 0) return any(kNumbers);
    switch (chance_() % 8) {
      case 0:
        return any(kOddities);
      case 1:
        return spelling(tree_, any_part(tree_));
      case 2:
        return protocol::write_text(any_example());
      case 3:
        return in_setting(spelling(tree_, part));
      case 4:
      case 5:
        return in_example(spelling(tree_, part));
      default:
        return node.kind == NodeKind::kCall ? with_other_call(part) : any(kNumbers);
    }
  }

  std::string in_setting(const std::string& part) {
    std::string text;
    for (const char c : std::string_view(any(kSettings))) text += c == '@' ? part : std::string{c};
    return text;
  }

  std::string in_example(std::string part) {
    Tree example = any_example();
    put(example, any_part(example), std::move(part));
    return protocol::write_text(example);
  }

  /// The call with one of its options, or to another operation of its family.
  std::string with_other_call(NodeId call) {
    const NodeId head = tree_[call].children[0];
    std::vector<std::string> options;
    std::string_view family;
    for (const engine::OperationInfo* operation : engine::all_operations()) {
      if (operation->name != tree_[head].text) continue;
      family = operation->family;
      for (const engine::Parameter& parameter : operation->parameters) {
        if (parameter.role == engine::Parameter::Role::kOption) options.emplace_back(parameter.name);
      }
    }
    if (!options.empty() && chance_() % 2 == 0) {
      std::vector<NodeId>& arguments = tree_.nodes[call].children;
      if (tree_[arguments.back()].kind == NodeKind::kRecord) arguments.pop_back();
      std::string text = spelling(tree_, call);
      return text.insert(text.size() - 1, " {" + any(options) + " " + any(kNumbers) + "}");
    }
    std::vector<std::string_view> kin;
    for (const engine::OperationInfo* operation : engine::all_operations()) {
      if (family.empty() || operation->family == family) kin.push_back(operation->name);
    }
    put(tree_, head, std::string(any(kin)));
    return spelling(tree_, call);
  }

  Tree tree_;
  std::mt19937 chance_;
};

}  // namespace

std::string mutate_piece(std::string_view piece, unsigned seed) {
  try {
    return Mutator(piece, seed).mutate();
  } catch (const Error&) {
    return "";
  }
}

}  // namespace runnel::fuzz
