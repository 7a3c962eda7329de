#include "clients/cli/repl/entry.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "shared/excerpt.hpp"

namespace runnel::cli {

using Kind = Entry::Token::Kind;

Entry::Entry(std::string text) : text_(std::move(text)) {
  try {
    protocol::Scanner scanner(text_, "");
    for (Token token; !broken_ && (token = scanner.next()).kind != Kind::kEnd; tokens_.push_back(token)) {
      if (token.kind == Kind::kOpen) open_.push_back(tokens_.size());
      if (token.kind != Kind::kClose) continue;
      broken_ = open_.empty() ||
                std::string_view("()[]{}").find(tokens_[open_.back()].text + token.text) == std::string::npos;
      if (!broken_) open_.pop_back();
    }
  } catch (const Error& error) {
    // The scanner points at the quote of an open string, and at the backslash or digits of a bad escape.
    const std::string_view rest =
        std::string_view(text_).substr(offset_of(text_, error.place().line, error.place().column));
    in_string_ = rest.starts_with('"') || rest.starts_with("#\"");
    broken_ = !in_string_;
  }
  if (broken_) open_.clear();
  tokens_.emplace_back();
}

std::string Entry::open_call() const {
  const auto call = std::ranges::find_if(open_.rbegin(), open_.rend(),
                                         [&](std::size_t index) { return tokens_[index].text == "("; });
  return call == open_.rend() ? "" : tokens_[*call + 1].text;
}

std::vector<Entry::Form> Entry::forms_between(std::size_t first, std::size_t end) const {
  std::vector<Form> found;
  int depth = 0;
  for (std::size_t index = first; index < end; ++index) {
    if (depth == 0) found.push_back({index, end});
    if (tokens_[index].kind == Kind::kOpen) ++depth;
    if (tokens_[index].kind == Kind::kClose) --depth;
    found.back().end = index + 1;
  }
  return found;
}

std::vector<Entry::Form> Entry::members(Form form) const {
  return forms_between(form.first + 1, form.end - 1);
}

bool Entry::opens_with(Form form, const char* bracket) const {
  return token(form).kind == Kind::kOpen && token(form).text == bracket;
}

std::size_t Entry::offset(std::size_t index) const {
  const Token& token = tokens_[index];
  return token.kind == Kind::kEnd ? text_.size() : offset_of(text_, token.line, token.column);
}

std::string Entry::blanks_before(std::size_t index) const {
  return std::string(tokens_[index].line - 1, '\n') + std::string(tokens_[index].column - 1, ' ');
}

std::string Entry::text_of(Form form) const {
  return blanks_before(form.first) + text_.substr(offset(form.first), offset(form.end) - offset(form.first));
}

std::string Entry::as_function(Form definition) const {
  std::string text = text_of(definition);
  const auto overwrite = [&](const Token& token, std::string word) {
    word.resize(place_in(token.text, token.text.size(), "").column - 1, ' ');
    const std::size_t start = offset_of(text, token.line, token.column);
    text.replace(start, offset_of(text, token.line, token.column + static_cast<int>(word.size())) - start,
                 word);
  };
  overwrite(tokens_[definition.first + 1], "fn");
  overwrite(tokens_[definition.first + 3], "");
  return text;
}

std::string Entry::on_one_line() const {
  if (!is_well_formed() || text_.find('\n') == std::string::npos) return text_;
  std::string line;
  for (std::size_t index = 0; index + 1 < tokens_.size(); ++index) {
    const Token& token = tokens_[index];
    if (index > 0 && tokens_[index - 1].kind != Kind::kOpen && token.kind != Kind::kClose) line += ' ';
    const bool is_quoted = token.kind == Kind::kString || token.kind == Kind::kPattern;
    line += (token.kind == Kind::kPattern ? "#" : "") +
            (is_quoted ? nlohmann::json(token.text).dump() : token.text);
  }
  return line;
}

}  // namespace runnel::cli
