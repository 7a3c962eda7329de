#include "protocol/bulk.hpp"

#include <charconv>

#include "protocol/batch_tally.hpp"
#include "protocol/json_string.hpp"
#include "protocol/tree_size.hpp"

namespace runnel::protocol {
namespace {

using Kind = Skimmer::Kind;
using Token = Skimmer::Token;

/// Empty for what is no string.
std::string string_in(const Token& token) {
  if (token.kind != Kind::kString) return {};
  const std::string_view written = token.unquoted();
  if (std::ranges::find(written, '\\') == written.end()) return std::string(written);
  return unescape(written).value_or("");
}

/// Whether an element is too large, however it is written: each value takes a word, and an escape of six
/// bytes may stand for one.
bool is_too_large(Skimmer& skimmer, Token token) {
  constexpr std::size_t kWordBytes = 8;
  constexpr std::size_t kLongestEscape = 6;
  std::size_t bytes = 0;
  const std::ptrdiff_t outside = skimmer.depth() - (token.kind == Kind::kOpen ? 1 : 0);
  for (; token.kind != Kind::kEnd; token = skimmer.next()) {
    if (token.kind != Kind::kClose) bytes += kWordBytes;
    if (token.kind == Kind::kString) bytes += token.unquoted().size() / kLongestEscape;
    if (bytes > kLargestElementBytes || skimmer.depth() == outside) break;
  }
  skimmer.return_to(outside);
  return bytes > kLargestElementBytes;
}

class BulkTaker {
 public:
  BulkTaker(std::string_view message, const RequestLimits& limits)
      : skimmer_(message, Skimmer::Spelling::kJson), limits_(limits.tree), tally_(limits) {}

  Bulk take() {
    Token first = skimmer_.next();
    in_batch_ = first.is("[");
    if (in_batch_) {
      for (; skimmer_.next_inside(first); ++request_) tally_.end_request(request(first));
      tally_.check_size(request_);
    } else if (skimmer_.text().size() >= kWorthSkimming) {
      request(first);
    }
    if (!bulk_.parameters.empty()) bulk_.rest += skimmer_.text().substr(copied_);
    return std::move(bulk_);
  }

 private:
  /// Returns its method.
  std::string request(const Token& first) {
    std::string method;
    if (!first.is("{")) {
      skimmer_.pass(first);
      return method;
    }
    for (Token key, value; skimmer_.next_inside(key) && skimmer_.next_inside(value);) {
      const std::string member = string_in(key);
      if (member == "method") method = string_in(value);
      if (member == "params" && value.is("{")) {
        parameters();
      } else {
        skimmer_.pass(value);
      }
    }
    return method;
  }

  void parameters() {
    Token text;
    Token source;
    std::size_t long_text = SIZE_MAX;
    for (Token key, value; skimmer_.next_inside(key) && skimmer_.next_inside(value);) {
      const std::string name = string_in(key);
      const std::size_t taken_before = bulk_.parameters.size();
      parameter(name, value);
      if (name == "text") {
        text = value;
        long_text = bulk_.parameters.size() > taken_before ? taken_before : SIZE_MAX;
      } else if (name == "source") {
        source = value;  // it may tell the spelling, and come after the text
      } else if (double number = 0;
                 std::from_chars(value.text.begin(), value.text.end(), number).ec == std::errc()) {
        tally_.add_number(name, number);
      }
    }
    if (in_batch_ && text.kind == Kind::kString) count_piece(text, long_text, string_in(source));
  }

  void parameter(const std::string& name, const Token& first) {
    Bulk::Parameter taken{request_, name};
    if (first.kind == Kind::kString) {
      const bool is_closed = skimmer_.offset() < skimmer_.text().size();
      if (first.text.size() < kWorthSkimming || !is_closed) return;
      std::optional<std::string> text = unescape(first.unquoted());
      if (!text) return;
      taken.text = *std::move(text);
    } else {
      taken.refusal = measure(taken.name, first);
      if (!taken.refusal) return;
    }
    bulk_.rest.append(skimmer_.text().substr(copied_, skimmer_.offset_of(first) - copied_)).append("null");
    copied_ = skimmer_.offset();
    bulk_.parameters.push_back(std::move(taken));
  }

  /// `long_text` is where `parameter` has put it among the bulk, if it has.
  void count_piece(const Token& text, std::size_t long_text, const std::string& source) {
    const bool is_long = long_text < bulk_.parameters.size();
    const std::string short_text = is_long ? "" : string_in(text);
    const std::string& piece = is_long ? bulk_.parameters[long_text].text : short_text;
    if (auto refusal = count_tree([&] { return measure_piece(piece, source, limits_); }))
      bulk_.parameters.push_back({request_, "text", "", std::move(refusal)});
  }

  /// A tree that is refused alone is never built, so it does not count against its batch.
  std::optional<Error> count_tree(const auto& measure_nodes) {
    std::size_t nodes = 0;
    try {
      nodes = measure_nodes();
    } catch (const Error& error) {
      return error;
    }
    if (in_batch_) tally_.add_tree(nodes);
    return std::nullopt;
  }

  std::optional<Error> measure(std::string_view name, const Token& first) {
    if (name == "expr" && !first.is("null"))
      return count_tree([&] { return measure_expression(skimmer_, first, limits_); });
    if (name == "values" && first.is("[")) return measure_elements();
    skimmer_.pass(first);
    return std::nullopt;
  }

  std::optional<Error> measure_elements() {
    std::size_t index = 0;
    for (Token first; skimmer_.next_inside(first); ++index) {
      if (!is_too_large(skimmer_, first)) continue;
      skimmer_.leave();
      return Error("feed: element " + std::to_string(index) + " is past the limit of " +
                   std::to_string(kLargestElementBytes) + " bytes");
    }
    return std::nullopt;
  }

  Skimmer skimmer_;
  TreeLimits limits_;
  BatchTally tally_;
  bool in_batch_ = false;
  Bulk bulk_;
  std::size_t request_ = 0;
  std::size_t copied_ = 0;  // how much of the message `rest` stands for
};

}  // namespace

Bulk take_bulk(std::string_view message, const RequestLimits& limits) {
  return BulkTaker(message, limits).take();
}

}  // namespace runnel::protocol
