#include "protocol/skimmer.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace runnel::protocol {
namespace {

enum class Role : char { kLetter, kBlank, kOpen, kClose, kQuote, kComment, kBeyondAscii };
using Roles = std::array<Role, 256>;

constexpr Roles roles_of(std::string_view blanks, std::string_view opens, std::string_view closes,
                         char comment) {
  Roles roles{};
  std::fill(roles.begin() + 0x80, roles.end(), Role::kBeyondAscii);
  for (const char c : blanks) roles[c] = Role::kBlank;
  for (const char c : opens) roles[c] = Role::kOpen;
  for (const char c : closes) roles[c] = Role::kClose;
  roles['"'] = Role::kQuote;
  roles[comment] = Role::kComment;
  return roles;
}

constexpr Roles kTextRoles = roles_of(" \t\n\v\f\r", "([{", ")]}", ';');
constexpr Roles kJsonRoles = roles_of(" \t\n\r,:", "[{", "]}", '/');

struct Step {
  Role role;
  std::size_t size;
};

Step step_beyond_ascii(std::string_view rest, bool is_json) {
  const Character character = first_character(rest);
  if (is_blank(character.code)) return {Role::kBlank, character.size};
  if (!is_json && is_quote(character.code)) return {Role::kQuote, character.size};
  return {Role::kLetter, std::max<std::size_t>(character.size, 1)};
}

inline Step step_at(std::string_view text, std::size_t at, const Roles& roles) {
  const Role role = roles[static_cast<unsigned char>(text[at])];
  if (role != Role::kBeyondAscii) [[likely]]
    return {role, 1};
  return step_beyond_ascii(text.substr(at), &roles == &kJsonRoles);
}

std::size_t end_of_comment(std::string_view text, std::size_t at) {
  if (text.substr(at, 2) == "/*") return std::min(text.find("*/", at + 2), text.size() - 2) + 2;
  while (at < text.size() && text[at] != '\n' && text[at] != '\r' && text[at] != '\0') ++at;
  return at;
}

/// Any kind of quote ends a string that began with a curly one.
std::size_t end_of_curly_string(std::string_view text, std::size_t at) {
  for (at += step_at(text, at, kTextRoles).size; at < text.size();) {
    const Step step = step_at(text, at, kTextRoles);
    at += text[at] == '\\' ? 2 : step.size;
    if (step.role == Role::kQuote) break;
  }
  return std::min(at, text.size());
}

/// Inside a string, whose opening quote ends the search.
bool is_escaped(std::string_view text, std::size_t at) {
  bool escaped = false;
  while (text[--at] == '\\') escaped = !escaped;
  return escaped;
}

constexpr std::size_t kStretch = 64;

/// Whether each quote in the `kStretch` bytes from `at` follows a lone backslash. It has no branches, so that
/// it compiles to vector instructions.
bool is_surely_inside(std::string_view text, std::size_t at) {
  if (at + kStretch > text.size()) return false;
  const char* bytes = text.data() + at - 2;
  unsigned char doubts = 0;
  for (std::size_t i = 0; i < kStretch; ++i) {
    const auto is = [&](std::size_t step, char c) -> unsigned char { return bytes[i + step] == c ? 1 : 0; };
    doubts |= is(2, '"') & ((is(1, '\\') ^ 1U) | is(0, '\\'));
  }
  return doubts == 0;
}

std::size_t end_of_string(std::string_view text, std::size_t at) {
  if (text[at] != '"') return end_of_curly_string(text, at);
  // A search is quickest to the next quote, but escaped ones tend to come close together.
  for (++at; (at = text.find('"', at)) != std::string_view::npos;) {
    if (!is_escaped(text, at)) return at + 1;
    while (is_surely_inside(text, at)) at += kStretch;
    for (const std::size_t end = std::min(at + kStretch, text.size()); at < end; ++at) {
      if (text[at] == '"' && !is_escaped(text, at)) return at + 1;
    }
  }
  return text.size();
}

}  // namespace

Skimmer::Token Skimmer::next() {
  const std::string_view text = text_;
  const Roles& roles = is_json() ? kJsonRoles : kTextRoles;
  std::size_t start = at_;
  const auto token = [&](Kind kind, std::size_t end) {
    at_ = end;
    return Token{kind, {text.data() + start, end - start}};
  };
  while (start < text.size()) {
    Step step = step_at(text, start, roles);
    if (step.role == Role::kBlank) {
      start += step.size;
    } else if (step.role == Role::kLetter) {
      std::size_t end = start + step.size;
      while (end < text.size() && (step = step_at(text, end, roles)).role == Role::kLetter) end += step.size;
      const bool is_pattern =
          step.role == Role::kQuote && !is_json() && end == start + 1 && text[start] == '#';
      return is_pattern ? token(Kind::kPattern, end_of_string(text, end)) : token(Kind::kWord, end);
    } else if (step.role == Role::kQuote) {
      return token(Kind::kString, end_of_string(text, start));
    } else if (step.role == Role::kComment) {
      start = end_of_comment(text, start);
    } else {
      depth_ += step.role == Role::kOpen ? 1 : -1;
      return token(step.role == Role::kOpen ? Kind::kOpen : Kind::kClose, start + 1);
    }
  }
  return token(Kind::kEnd, start);
}

void Skimmer::return_to(std::ptrdiff_t depth) {
  const std::string_view text = text_;
  const Roles& roles = is_json() ? kJsonRoles : kTextRoles;
  std::size_t at = at_;
  std::ptrdiff_t open = depth_;
  while (open > depth && at < text.size()) {
    const Step step = step_at(text, at, roles);
    if (step.role <= Role::kClose) {
      open += (step.role == Role::kOpen ? 1 : 0) - (step.role == Role::kClose ? 1 : 0);
      at += step.size;
    } else {
      at = step.role == Role::kQuote ? end_of_string(text, at) : end_of_comment(text, at);
    }
  }
  at_ = at;
  depth_ = open;
}

std::size_t find_too_deep(std::string_view json, std::size_t max_depth) {
  Skimmer skimmer(json, Skimmer::Spelling::kJson);
  for (Skimmer::Token token; (token = skimmer.next()).kind != Skimmer::Kind::kEnd;) {
    if (std::cmp_greater(skimmer.depth(), max_depth)) return skimmer.offset_of(token);
  }
  return std::string_view::npos;
}

}  // namespace runnel::protocol
