#include <charconv>
#include <unordered_set>

#include "protocol/scanner.hpp"
#include "protocol/tree_builder.hpp"

namespace runnel::protocol {
namespace {

using Token = Scanner::Token;
using Kind = Token::Kind;

template <class Number>
bool read_whole(std::string_view text, Number& number) {
  if (text.starts_with('+')) text.remove_prefix(1);
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end();
}

bool starts_like_number(std::string_view word) {
  if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
  if (word.starts_with('.')) word.remove_prefix(1);
  return !word.empty() && word[0] >= '0' && word[0] <= '9';
}

std::string quoted(const Token& token) {
  return token.kind == Kind::kEnd ? "the end of the text" : "\"" + token.text.substr(0, 80) + "\"";
}

class TextReader {
 public:
  TextReader(std::string_view text, const std::string& source, const TreeLimits& limits)
      : scanner_(text, source), tree_(source, limits) {}

  Tree read() {
    const NodeId top = tree_.add(0, 1, 1);
    tree_[top].kind = NodeKind::kDo;
    for (Token token; (token = scanner_.next()).kind != Kind::kEnd;) read_expression(top, token, 1);
    if (tree_[top].children.empty())
      tree_.reject(top, "the piece is empty: expected an expression such as (sine 440)");
    return tree_.finish(tree_[top].children.size() == 1 ? tree_[top].children[0] : top);
  }

 private:
  void read_expression(NodeId parent, const Token& token, std::size_t depth) {
    if (token.kind == Kind::kClose)
      scanner_.reject(token, "unexpected " + quoted(token) + ": there is nothing for it to close");
    const NodeId id = add(parent, token);
    if (token.kind == Kind::kWord) return read_word(id, token);
    if (token.kind == Kind::kString) return set(id, NodeKind::kString, token.text);
    if (token.kind == Kind::kPattern) {
      tree_[id].kind = NodeKind::kCall;
      set(add(id, token), NodeKind::kVariable, "mini");
      return set(tree_.add(id, token.line, token.column + 1), NodeKind::kString, token.text);
    }
    tree_.check_depth(id, depth);
    if (token.text == "(") return read_form(id, token, depth);
    if (token.text == "{") return read_record(id, token, depth);
    tree_[id].kind = NodeKind::kList;
    read_children(id, token, depth);
  }

  NodeId add(NodeId parent, const Token& token) { return tree_.add(parent, token.line, token.column); }

  void set(NodeId id, NodeKind kind, const std::string& text) {
    tree_[id].kind = kind;
    tree_[id].text = text;
  }

  void read_word(NodeId id, const Token& token) {
    const std::string_view word = token.text;
    Node& node = tree_[id];
    check_punctuation(token);
    if (word == "true" || word == "false") {
      node.kind = NodeKind::kBoolean;
      node.number = word == "true" ? 1 : 0;
    } else if (!starts_like_number(word)) {
      set(id, NodeKind::kVariable, token.text);
    } else if (const std::size_t slash = word.find('/'); slash != word.npos) {
      node.kind = NodeKind::kRatio;
      if (!read_whole(word.substr(0, slash), node.numerator) ||
          !read_whole(word.substr(slash + 1), node.denominator) || node.denominator <= 0) {
        scanner_.reject(
            token,
            quoted(token) + " is not a fraction: expected two whole numbers, the second above 0, as in 1/4");
      }
    } else if (!read_whole(word, node.number)) {
      scanner_.reject(
          token,
          quoted(token) + " is not a number that fits in 64 bits, and a name cannot start with a digit");
    }
  }

  void check_punctuation(const Token& token) const {
    const std::string_view word = token.text;
    if (const std::size_t comma = word.find(','); comma != word.npos) {
      const bool decimal = starts_like_number(word) && starts_like_number(word.substr(comma + 1));
      scanner_.reject(
          token, decimal
                     ? quoted(token) +
                           " has a decimal comma: write a point, as in 0.5, and put only spaces between items"
                     : "unexpected comma in " + quoted(token) + ": put only spaces between items");
    }
    if (word.starts_with('\'') || word.starts_with("\u2018") || word.starts_with("\u2019")) {
      scanner_.reject(
          token, "unexpected single quote: write a string in double quotes, and a list in [square brackets]");
    }
  }

  /// The next token inside a bracket; false at its end.
  bool next_inside(const Token& open, Token& token) {
    const std::string close = open.text == "(" ? ")" : open.text == "[" ? "]" : "}";
    token = scanner_.next();
    if (token.kind == Kind::kEnd)
      scanner_.reject(open, "this " + quoted(open) + " is never closed: expected \"" + close + "\"");
    if (token.kind == Kind::kClose && token.text != close) {
      scanner_.reject(token, "expected \"" + close + "\" to close the " + quoted(open) + " at line " +
                                 std::to_string(open.line) + ", column " + std::to_string(open.column) +
                                 ", but got " + quoted(token));
    }
    return token.kind != Kind::kClose;
  }

  void read_children(NodeId id, const Token& open, std::size_t depth) {
    for (Token token; next_inside(open, token);) read_expression(id, token, depth + 1);
  }

  const std::string& name_in(const Token& token, const std::string& what) const {
    if (token.kind != Kind::kWord || starts_like_number(token.text) || token.text == "true" ||
        token.text == "false") {
      scanner_.reject(token, "expected " + what + ", but got " + quoted(token));
    }
    check_punctuation(token);
    return token.text;
  }

  Token opening(const Token& token, const std::string& what) const {
    if (token.kind != Kind::kOpen || token.text == "{")
      scanner_.reject(token, "expected " + what + ", but got " + quoted(token));
    return token;
  }

  std::vector<std::string> read_names(const Token& open) {
    std::vector<std::string> names;
    for (Token token; next_inside(open, token);) names.push_back(name_in(token, "a name"));
    return names;
  }

  void read_record(NodeId id, const Token& open, std::size_t depth) {
    tree_[id].kind = NodeKind::kRecord;
    std::unordered_set<std::string> seen;
    for (Token key; next_inside(open, key);) {
      if (key.kind == Kind::kWord && (key.text.ends_with(':') || key.text.starts_with(':')))
        scanner_.reject(key, "unexpected colon: write a record as {freq 440}");
      tree_[id].names.push_back(key.kind == Kind::kString ? key.text : name_in(key, "the name of a field"));
      if (!seen.insert(key.text).second) scanner_.reject(key, "the field `" + key.text + "` is given twice");
      Token value;
      if (!next_inside(open, value)) scanner_.reject(key, "the field " + quoted(key) + " has no value");
      read_expression(id, value, depth + 1);
    }
  }

  void read_bindings(NodeId id, std::size_t depth) {
    const Token all = opening(scanner_.next(), "let's names and values in brackets, as in (let ((a 1)) a)");
    for (Token pair; next_inside(all, pair);) {
      opening(pair, "a name and its value in brackets, as in (let ((a 1)) a)");
      tree_[id].names.push_back(name_in(scanner_.next(), "a name"));
      read_children(id, pair, depth);
      if (tree_[id].children.size() != tree_[id].names.size())
        scanner_.reject(pair, "expected a name and exactly one value");
    }
  }

  void read_definition(NodeId id, const Token& open, std::size_t depth) {
    const Token target = scanner_.next();
    if (target.kind != Kind::kOpen || target.text != "(") {
      tree_[id].text = name_in(target, "the name to define");
      return read_children(id, open, depth);
    }
    tree_[id].text = name_in(scanner_.next(), "the name of the function");
    const NodeId function = add(id, open);
    tree_[function].kind = NodeKind::kFunction;
    tree_[function].names = read_names(target);
    read_children(function, open, depth + 1);
    tree_.finish_form(function);
  }

  void read_form(NodeId id, const Token& open, std::size_t depth) {
    Token head;
    if (!next_inside(open, head))
      scanner_.reject(open, "() calls nothing: expected a function, or [] for an empty list");
    const NodeKind kind = tree_[id].kind =
        head.kind == Kind::kWord ? TreeBuilder::kind_of_form(head.text) : NodeKind::kCall;
    if (kind == NodeKind::kCall) read_expression(id, head, depth + 1);
    if (kind == NodeKind::kFunction)
      tree_[id].names = read_names(opening(scanner_.next(), "fn's parameters in brackets, as in (fn (x) x)"));
    if (kind == NodeKind::kLet) read_bindings(id, depth);
    if (kind == NodeKind::kDefine) {
      read_definition(id, open, depth);
    } else {
      read_children(id, open, depth);
    }
    const auto is_data = [](NodeKind first) {
      return first <= NodeKind::kString || first == NodeKind::kRecord;
    };
    if (kind == NodeKind::kCall && is_data(tree_[tree_[id].children[0]].kind)) {
      scanner_.reject(head, "expected a function after \"(\", but got " + quoted(head) +
                                "; write a call as (* 0.2 x), name first, and a list in [square brackets]");
    }
    tree_.finish_form(id);
  }

  Scanner scanner_;
  TreeBuilder tree_;
};

}  // namespace

Tree read_text(std::string_view text, std::string source, const TreeLimits& limits) {
  return TextReader(text, source, limits).read();
}

}  // namespace runnel::protocol
