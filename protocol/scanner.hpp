#pragma once

#include <string>
#include <string_view>

#include "shared/encoding.hpp"

namespace runnel::protocol {

/// Cuts the text spelling into brackets, strings and words.
class Scanner {
 public:
  struct Token {
    enum class Kind : char { kEnd, kOpen, kClose, kString, kPattern, kWord };
    Kind kind = Kind::kEnd;
    std::string text;  // a string without its quotes and escapes
    int line = 0;
    int column = 0;
  };

  Scanner(std::string_view text, std::string source) : rest_(text), source_(std::move(source)) { look(); }

  Token next();
  [[noreturn]] void reject(const Token& token, const std::string& cause) const;

 private:
  void look();
  void step();
  void skip_blanks();
  void read_string(Token& token);
  void read_escape(Token& token);
  char32_t read_hex();
  Token here() const { return {Token::Kind::kEnd, "", line_, column_}; }

  std::string_view rest_;
  std::string source_;
  Character now_;
  int line_ = 1;
  int column_ = 1;
};

/// Spaces of any width, such as come with text copied from a page.
bool is_blank(char32_t code);

/// A double quote, straight or curly.
bool is_quote(char32_t code);

}  // namespace runnel::protocol
