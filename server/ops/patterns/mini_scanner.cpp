#include "server/ops/patterns/mini_scanner.hpp"

namespace runnel::ops::patterns {
namespace {

constexpr std::string_view kNoBreakSpace = "\u00a0";

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xc0U) == 0x80; }

bool starts_with_letter(std::string_view text) {
  if (text.empty() || text.starts_with(kNoBreakSpace)) return false;
  const auto c = static_cast<unsigned char>(text[0]);
  return c >= 0x80 || ((c | 0x20U) >= 'a' && (c | 0x20U) <= 'z');
}

/// How far letters, digits and `others` run.
std::size_t word_length(std::string_view text, std::string_view others) {
  std::size_t length = 0;
  for (; length < text.size() && !text.substr(length).starts_with(".."); ++length) {
    const char c = text[length];
    if (!starts_with_letter(text.substr(length)) && !is_digit(c) && others.find(c) == others.npos) break;
  }
  return length;
}

}  // namespace

bool MiniScanner::sees_number() const {
  std::string_view ahead = rest_;
  return !at_end() && take_decimal(ahead).has_value();
}

bool MiniScanner::sees_word() const { return !at_end() && (starts_with_letter(rest_) || is_digit(rest_[0])); }

std::string_view MiniScanner::cut(std::size_t length) {
  const std::string_view taken = rest_.substr(0, length);
  rest_.remove_prefix(length);
  return taken;
}

bool MiniScanner::take(std::string_view token) {
  return !at_end() && rest_.starts_with(token) && !cut(token.size()).empty();
}

void MiniScanner::skip_spaces() {
  while (take(" ") || take("\t") || take("\n") || take("\r") || take(kNoBreakSpace)) continue;
}

Value MiniScanner::atom() {
  const std::size_t start = position();
  std::string_view after = rest_;
  const std::optional<double> number = take_decimal(after);
  const bool goes_on = starts_with_letter(after) || after.starts_with(':') ||
                       (after.starts_with('_') && starts_with_letter(after.substr(1)));
  if (!number || goes_on) {
    const std::size_t numeral = rest_.size() - after.size();
    return String::copy_of(cut(numeral + word_length(after, ":.-_#")));
  }
  rest_ = after;
  if (after.size() > 1 && after[0] == '.' && is_digit(after[1]))
    complain(position(), "a number may have only one point");
  if (!take("%")) return *number;
  const std::optional<double> divisor = take_decimal(rest_);
  if (!divisor) expected("a number after the %");
  if (divisor == 0) complain(start, "this ratio divides by zero");
  return failed() ? 0 : *number / *divisor;
}

std::optional<Time> MiniScanner::amount() {
  if (!sees_number() && !sees_word()) return std::nullopt;
  const std::size_t start = position();
  const Value value = atom();
  if (value.is(Kind::kString) && !duration_in(value.text())) complain(start, "expected a number");
  return failed() ? 0 : time_in(value);
}

std::string_view MiniScanner::name() { return cut(word_length(rest_, "#")); }

void MiniScanner::close(std::string_view bracket, std::size_t opened) {
  if (take(bracket)) return;
  std::array<char, 80> memory{};
  FixedWriter what(memory);
  what << "`" << bracket << "` to close the `" << text_.substr(opened, 1) << "` at character "
       << character_number(opened);
  expected(what.text());
}

void MiniScanner::expected(std::string_view what) const {
  std::array<char, 160> memory{};
  FixedWriter problem(memory);
  problem << "expected " << what << ", but ";
  if (rest_.empty()) problem << "the text ends";
  if (!rest_.empty()) problem << "found `" << rest_.substr(0, character_size(rest_)) << "`";
  complain(position(), problem.text());
}

std::size_t MiniScanner::character_number(std::size_t at) const {
  return 1 + at - static_cast<std::size_t>(std::ranges::count_if(text_.substr(0, at), is_continuation));
}

void MiniScanner::complain(std::size_t at, std::string_view problem) const {
  constexpr std::size_t kAround = 36;
  if (failed()) return;
  std::size_t from = at > kAround ? at - kAround : 0;
  while (from < at && is_continuation(text_[from])) ++from;
  std::array<char, 2 * kAround + 1> line{};
  const std::string_view shown = cut_text(text_.substr(from), line.size());
  std::ranges::replace_copy_if(shown, line.begin(), [](unsigned char c) { return c < ' '; }, ' ');
  constexpr std::string_view kSpaces = "                                        ";
  fail("mini-notation, character ", character_number(at), ": ", problem, "\n    ",
       std::string_view(line.data(), shown.size()), "\n    ",
       kSpaces.substr(0, character_number(at) - character_number(from)), "^");
}

}  // namespace runnel::ops::patterns
