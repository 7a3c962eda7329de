#include "protocol/bulk.hpp"

#include "protocol/tree_size.hpp"
#include "shared/ascii.hpp"

namespace runnel::protocol {
namespace {

using Kind = Skimmer::Kind;
using Token = Skimmer::Token;

/// The length of the `\uXXXX` escapes that `text` starts with.
std::size_t unicode_escapes(std::string_view text) {
  constexpr std::size_t kEscapeBytes = 6;
  std::size_t size = 0;
  while (size + kEscapeBytes <= text.size() && text.substr(size, 2) == "\\u") size += kEscapeBytes;
  return size;
}

/// What the escapes at the start of `written` stand for, and their length; 0 if they are broken.
std::pair<std::string, std::size_t> unescape_start(std::string_view written) {
  constexpr std::string_view kLetters = "\"n\\/trbf";
  constexpr std::string_view kMeanings = "\"\n\\/\t\r\b\f";
  if (const std::size_t letter = kLetters.find(written.size() > 1 ? written[1] : 'u');
      letter != kLetters.npos) {
    return {std::string(1, kMeanings[letter]), 2};
  }
  const std::string escapes(written.substr(0, unicode_escapes(written)));
  const auto read = nlohmann::json::parse('"' + escapes + '"', nullptr, false);
  if (!read.is_string()) return {};
  return {read.get<std::string>(), escapes.size()};
}

/// What stands between the quotes of a string. Nothing if it is broken, which the parser will explain.
std::optional<std::string> unescape(std::string_view written) {
  std::string text(written.size(), '\0');
  char* out = text.data();
  for (std::size_t at = 0; at < written.size();) {
    for (; is_plain_stride(written, at); at += kStride) out = std::copy_n(&written[at], kStride, out);
    for (const std::size_t end = std::min(at + 4 * kStride, written.size()); at < end;) {
      if (static_cast<unsigned char>(written[at]) < ' ') return std::nullopt;
      if (written[at] != '\\') {
        *out++ = written[at++];
      } else if (at + 1 < written.size() && written[at + 1] == '"') {
        *out++ = '"';
        at += 2;
      } else {
        const auto [meant, size] = unescape_start(written.substr(at));
        if (size == 0) return std::nullopt;
        out = std::ranges::copy(meant, out).out;
        at += size;
      }
    }
  }
  text.resize(out - text.data());
  return text;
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
      : skimmer_(message, Skimmer::Spelling::kJson), limits_(limits) {}

  Bulk take() {
    Token first = skimmer_.next();
    if (first.is("[")) {
      for (; skimmer_.next_inside(first); ++request_) {
        check_batch_size(request_ + 1, limits_);
        request(first);
      }
    } else {
      request(first);
    }
    if (!bulk_.parameters.empty()) bulk_.rest += skimmer_.text().substr(copied_);
    return std::move(bulk_);
  }

 private:
  void request(const Token& first) {
    if (!first.is("{")) return skimmer_.pass(first);
    for (Token key, value; skimmer_.next_inside(key) && skimmer_.next_inside(value);) {
      if (key.is(R"("params")") && value.is("{")) {
        for (Token name; skimmer_.next_inside(name) && skimmer_.next_inside(value);) parameter(name, value);
      } else {
        skimmer_.pass(value);
      }
    }
  }

  void parameter(const Token& name, const Token& first) {
    Bulk::Parameter taken{request_, std::string(name.unquoted())};
    if (first.kind == Kind::kString) {
      const bool is_closed = skimmer_.offset() < skimmer_.text().size();
      if (first.text.size() < kWorthSkimming || !is_closed || taken.name.find('\\') != std::string::npos)
        return;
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

  std::optional<Error> measure(std::string_view name, const Token& first) {
    if (name == "expr") return measure_expression(skimmer_, first, limits_.tree);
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
  RequestLimits limits_;
  Bulk bulk_;
  std::size_t request_ = 0;
  std::size_t copied_ = 0;  // how much of the message `rest` stands for
};

}  // namespace

Bulk take_bulk(std::string_view message, const RequestLimits& limits) {
  return message.size() < kWorthSkimming ? Bulk() : BulkTaker(message, limits).take();
}

}  // namespace runnel::protocol
