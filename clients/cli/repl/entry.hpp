#pragma once

#include <string>
#include <vector>

#include "protocol/scanner.hpp"

namespace runnel::cli {

/// What was typed at the REPL, cut into forms but not otherwise understood: that is left to the daemon.
class Entry {
 public:
  using Token = protocol::Scanner::Token;

  /// A word, a string or a bracketed list: the tokens from `first` up to `end`.
  struct Form {
    std::size_t first = 0;
    std::size_t end = 0;
  };

  explicit Entry(std::string text);

  /// False while a bracket or a string is open.
  bool is_complete() const { return open_.empty() && !in_string_; }
  /// False when only a reader's error can come of it.
  bool is_well_formed() const { return is_complete() && !broken_; }
  std::size_t depth() const { return open_.size(); }
  /// The word after the innermost open parenthesis.
  std::string open_call() const;

  std::vector<Form> forms() const { return forms_between(0, tokens_.size() - 1); }
  /// Empty unless it is a list.
  std::vector<Form> members(Form form) const;
  const Token& token(Form form) const { return tokens_[form.first]; }
  bool opens_with(Form form, const char* bracket) const;

  /// The form's text, after blanks that keep it on its line and column, so that faults point at it.
  std::string text_of(Form form) const;
  /// The same for `(def (name parameters) body)`, but as a `fn`.
  std::string as_function(Form definition) const;
  /// Without comments or line breaks, for the history.
  std::string on_one_line() const;

 private:
  std::vector<Form> forms_between(std::size_t first, std::size_t end) const;
  std::string blanks_before(std::size_t index) const;
  std::size_t offset(std::size_t index) const;

  std::string text_;
  std::vector<Token> tokens_;  // the last is a kEnd
  std::vector<std::size_t> open_;
  bool in_string_ = false;
  bool broken_ = false;
};

}  // namespace runnel::cli
