#include "protocol/scanner.hpp"

#include <charconv>

namespace runnel::protocol {
namespace {

using Kind = Scanner::Token::Kind;

bool is_any_of(char32_t code, std::u32string_view codes) {
  return codes.find(code) != std::u32string_view::npos;
}

}  // namespace

bool is_quote(char32_t code) { return is_any_of(code, U"\"\u201C\u201D\u201E"); }

bool is_blank(char32_t code) {
  if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
  return (code >= 0x2000 && code <= 0x200B) ||
         is_any_of(code, U"\u0085\u00A0\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF");
}

void Scanner::reject(const Token& token, const std::string& cause) const {
  throw Error(cause, {source_, token.line, token.column, "", true});
}

void Scanner::look() {
  now_ = first_character(rest_);
  if (now_.size == 0 && !rest_.empty()) reject(here(), "this is not valid UTF-8");
}

void Scanner::step() {
  rest_.remove_prefix(now_.size);
  const bool ends_line = now_.code == '\n' || (now_.code == '\r' && !rest_.starts_with('\n'));
  line_ += ends_line ? 1 : 0;
  column_ = ends_line ? 1 : column_ + 1;
  look();
}

void Scanner::skip_blanks() {
  for (bool in_comment = false; !rest_.empty(); step()) {
    in_comment = now_.code == ';' || (in_comment && now_.code != '\n' && now_.code != '\r');
    if (!in_comment && !is_blank(now_.code)) break;
  }
}

Scanner::Token Scanner::next() {
  skip_blanks();
  Token token = here();
  if (rest_.empty()) return token;
  const bool is_pattern = now_.code == '#' && is_quote(first_character(rest_.substr(1)).code);
  if (is_pattern) step();
  if (is_quote(now_.code)) {
    token.kind = is_pattern ? Kind::kPattern : Kind::kString;
    read_string(token);
  } else if (is_any_of(now_.code, U"([{)]}")) {
    token.kind = is_any_of(now_.code, U"([{") ? Kind::kOpen : Kind::kClose;
    token.text = rest_.substr(0, 1);
    step();
  } else {
    token.kind = Kind::kWord;
    for (;
         !rest_.empty() && !is_blank(now_.code) && !is_quote(now_.code) && !is_any_of(now_.code, U"([{)]};");
         step()) {
      if (const std::size_t wide = std::u32string_view(U"（）［］｛｝").find(now_.code);
          wide != std::u32string_view::npos)
        reject(here(), std::string("this is a full-width bracket; write ") + "()[]{}"[wide]);
      // Word processors turn a hyphen into a dash or a minus sign.
      append_character(token.text, is_any_of(now_.code, U"\u2010\u2011\u2013\u2212") ? '-' : now_.code);
    }
  }
  return token;
}

void Scanner::read_string(Token& token) {
  const bool curly = now_.code != '"';
  for (step(); curly ? !is_quote(now_.code) : now_.code != '"';) {
    if (rest_.empty()) reject(token, "this string is never closed: expected a \"");
    if (now_.code == '\\') {
      read_escape(token);
      continue;
    }
    if (!rest_.starts_with("\r\n")) token.text += rest_.substr(0, now_.size);
    step();
  }
  step();
}

void Scanner::read_escape(Token& token) {
  constexpr std::u32string_view kLetters = U"\"\\/ntrbf";
  constexpr std::string_view kMeanings = "\"\\/\n\t\r\b\f";
  const Token start = here();
  step();
  if (const std::size_t known = kLetters.find(now_.code); known != kLetters.npos) {
    token.text += kMeanings[known];
    return step();
  }
  if (now_.code != 'u')
    reject(start, R"(unknown escape in a string: write \\ for a backslash, or / in a path)");
  char32_t code = read_hex();
  if (code >= 0xD800 && code < 0xDC00 && rest_.starts_with("\\u")) {
    step();
    const char32_t low = read_hex();
    if (low >= 0xDC00 && low < 0xE000) code = 0x10000 + ((code - 0xD800) << 10U) + (low - 0xDC00);
  }
  if (code >= 0xD800 && code < 0xE000) reject(start, "this escape is half of a surrogate pair");
  append_character(token.text, code);
}

char32_t Scanner::read_hex() {
  const std::string_view digits = rest_.substr(1, 4);
  unsigned code = 0;
  if (digits.size() < 4 || std::from_chars(digits.begin(), digits.end(), code, 16).ptr != digits.end())
    reject(here(), "expected four hexadecimal digits after \\u");
  for (int i = 0; i < 5; ++i) step();
  return code;
}

}  // namespace runnel::protocol
