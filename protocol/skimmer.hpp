#pragma once

#include <cstddef>
#include <string_view>

#include "protocol/scanner.hpp"

namespace runnel::protocol {

/// Input of this size takes long enough to read that its limits are checked beforehand.
inline constexpr std::size_t kWorthSkimming = 32 << 10;

/// Finds where the tokens of either spelling lie. It copies nothing and checks nothing, which makes it many
/// times as quick as reading. JSON's commas and colons count as blanks.
class Skimmer {
 public:
  enum class Spelling : char { kText, kJson };
  using Kind = Scanner::Token::Kind;

  struct Token {
    Kind kind = Kind::kEnd;
    std::string_view text;  // as written, with any quotes

    bool is(std::string_view written) const { return text == written; }
    std::string_view unquoted() const { return text.size() < 2 ? text : text.substr(1, text.size() - 2); }
  };

  Skimmer(std::string_view text, Spelling spelling) : text_(text), spelling_(spelling) {}

  Token next();

  /// The next token inside a bracket; false at its end.
  bool next_inside(Token& token) {
    token = next();
    return token.kind != Kind::kClose && token.kind != Kind::kEnd;
  }

  /// Goes on until no more than `depth` brackets are open.
  void return_to(std::ptrdiff_t depth);

  /// Goes on to the end of the innermost bracket.
  void leave() { return_to(depth_ - 1); }

  /// Goes on to the end of the value that starts with `first`, the last token.
  void pass(const Token& first) {
    if (first.kind == Kind::kOpen) leave();
  }

  std::ptrdiff_t depth() const { return depth_; }
  bool is_json() const { return spelling_ == Spelling::kJson; }
  std::string_view text() const { return text_; }
  std::size_t offset() const { return at_; }
  std::size_t offset_of(const Token& token) const { return token.text.data() - text_.data(); }

 private:
  std::string_view text_;
  Spelling spelling_;
  std::size_t at_ = 0;
  std::ptrdiff_t depth_ = 0;  // below 0 after stray closing brackets
};

/// Where arrays and objects first nest deeper than `max_depth`, or npos.
std::size_t find_too_deep(std::string_view json, std::size_t max_depth);

}  // namespace runnel::protocol
