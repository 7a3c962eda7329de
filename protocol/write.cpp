#include "protocol/write.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>

namespace runnel::protocol {
namespace {

std::string quoted(std::string_view text) {
  std::string out = "\"";
  for (const char c : text) {
    constexpr std::string_view kHex = "0123456789abcdef";
    if (static_cast<unsigned char>(c) < 0x20) {
      out += {'\\', 'u', '0', '0', kHex[c / 16], kHex[c % 16]};
    } else {
      out += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
    }
  }
  return out + "\"";
}

std::string_view head_of(NodeKind kind) {
  constexpr std::array<std::string_view, 9> kHeads{"list", "", "fn", "let", "def", "do", "if", "and", "or"};
  return kind < NodeKind::kList
             ? ""
             : kHeads[static_cast<std::size_t>(kind) - static_cast<std::size_t>(NodeKind::kList)];
}

/// The spellings differ only in their punctuation.
class Speller {
 public:
  Speller(const Tree& tree, bool json) : tree_(tree), json_(json) {}

  std::string spell() {
    write(tree_.root);
    return std::move(out_);
  }

 private:
  void write(NodeId id) {
    const Node& node = tree_[id];
    std::array<char, 32> digits{};
    switch (node.kind) {
      case NodeKind::kNumber:
        if (node.number == 0 && std::signbit(node.number)) return item("-0.0");  // JSON's -0 is the integer 0
        return item({digits.data(), std::to_chars(digits.begin(), digits.end(), node.number).ptr});
      case NodeKind::kBoolean:
        return item(node.number != 0 ? "true" : "false");
      case NodeKind::kString:
        return item(quoted(node.text));
      case NodeKind::kRatio:
        return item((json_ ? "[\"ratio\"," : "") + std::to_string(node.numerator) + (json_ ? "," : "/") +
                    std::to_string(node.denominator) + (json_ ? "]" : ""));
      case NodeKind::kVariable:
        return item(json_ ? "[\"var\"," + quoted(node.text) + "]" : node.text);
      case NodeKind::kRecord:
        return write_record(node);
      default:
        return write_form(node);
    }
  }

  void write_record(const Node& node) {
    open('{');
    for (std::size_t i = 0; i < node.names.size(); ++i) {
      const std::string& key = node.names[i];
      const bool plain =
          !key.empty() && key != "true" && key != "false" && key[0] != '-' &&
          std::ranges::all_of(key, [](unsigned char c) { return std::isalpha(c) != 0 || c == '-'; });
      item(json_ ? quoted(key) + ":" : plain ? key : quoted(key));
      fresh_ = json_;
      write(node.children[i]);
    }
    close('}');
  }

  void write_form(const Node& node) {
    const bool square = json_ || node.kind == NodeKind::kList;
    open(square ? '[' : '(');
    std::size_t first = 0;
    if (node.kind == NodeKind::kCall && tree_[node.children[0]].kind == NodeKind::kVariable &&
        (!json_ || tree_[node.children[0]].text != "var")) {
      name(tree_[node.children[first++]].text);
    } else if (node.kind != NodeKind::kCall && (json_ || !square)) {
      name(head_of(node.kind));
    }
    if (node.kind == NodeKind::kDefine) name(node.text);
    if (node.kind == NodeKind::kFunction || node.kind == NodeKind::kLet) first = write_names(node);
    for (std::size_t i = first; i < node.children.size(); ++i) write(node.children[i]);
    close(square ? ']' : ')');
  }

  /// Returns how many children went with the names.
  std::size_t write_names(const Node& node) {
    const bool with_values = node.kind == NodeKind::kLet;
    open(json_ ? '[' : '(');
    for (std::size_t i = 0; i < node.names.size(); ++i) {
      if (with_values) open(json_ ? '[' : '(');
      name(node.names[i]);
      if (with_values) write(node.children[i]);
      if (with_values) close(json_ ? ']' : ')');
    }
    close(json_ ? ']' : ')');
    return with_values ? node.names.size() : 0;
  }

  void item(std::string_view text) {
    if (!fresh_) out_ += json_ ? ',' : ' ';
    out_ += text;
    fresh_ = false;
  }
  void name(std::string_view text) { item(json_ ? quoted(text) : text); }
  void open(char bracket) {
    item({&bracket, 1});
    fresh_ = true;
  }
  void close(char bracket) {
    out_ += bracket;
    fresh_ = false;
  }

  const Tree& tree_;
  bool json_;
  bool fresh_ = true;  // nothing need separate the next item
  std::string out_;
};

}  // namespace

std::string write_text(const Tree& tree) { return Speller(tree, false).spell(); }
std::string write_json(const Tree& tree) { return Speller(tree, true).spell(); }

}  // namespace runnel::protocol
