#pragma once

#include "server/ops/patterns/values.hpp"

namespace runnel::ops::patterns {

/// Reads the characters of mini-notation, and words its errors. After a fault it is at the end.
class MiniScanner {
 public:
  explicit MiniScanner(std::string_view text) : text_(text), rest_(text) {}

  std::size_t position() const { return text_.size() - rest_.size(); }
  bool at_end() const { return rest_.empty() || failed(); }
  bool sees(std::string_view characters) const { return !at_end() && characters.find(rest_[0]) != kNone; }
  bool sees_number() const;
  bool sees_word() const;

  /// Passes over `token` if it comes next.
  bool take(std::string_view token);
  void skip_spaces();

  /// A number, which may be a ratio such as `1%3`, or a word.
  Value atom();

  /// A number, or a letter such as `q` for a quarter, if one comes next.
  std::optional<Time> amount();

  /// Letters and digits.
  std::string_view name();

  /// Passes over the bracket that closes the one at `opened`.
  void close(std::string_view bracket, std::size_t opened);

  void expected(std::string_view what) const;
  void complain(std::size_t at, std::string_view problem) const;

 private:
  static constexpr std::size_t kNone = std::string_view::npos;

  std::size_t character_number(std::size_t at) const;
  std::string_view cut(std::size_t length);

  std::string_view text_;
  std::string_view rest_;
};

}  // namespace runnel::ops::patterns
