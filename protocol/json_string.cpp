#include "protocol/json_string.hpp"

#include <algorithm>
#include <array>

#include "shared/ascii.hpp"
#include "shared/encoding.hpp"

namespace runnel::protocol {
namespace {

constexpr std::size_t kUnitBytes = 6;  // as in \u00e9

/// By the letter after a backslash; 0 where that is not the whole escape.
constexpr std::array<char, 256> kMeanings = [] {
  constexpr std::string_view kLetters = "\"\\/nrtbf";
  std::array<char, 256> meanings{};
  for (std::size_t i = 0; i < kLetters.size(); ++i) meanings[kLetters[i]] = "\"\\/\n\r\t\b\f"[i];
  return meanings;
}();

constexpr char32_t kBroken = 0x110000;  // beyond Unicode

constexpr std::array<signed char, 256> kDigitValues = [] {
  std::array<signed char, 256> values{};
  values.fill(-1);
  for (signed char value = 0; value < 16; ++value)
    values["0123456789abcdef"[value]] = values["0123456789ABCDEF"[value]] = value;
  return values;
}();

inline char32_t take_unit(std::string_view written, std::size_t& at) {
  if (at + kUnitBytes > written.size() || written[at] != '\\' || written[at + 1] != 'u') return kBroken;
  char32_t unit = 0;
  for (std::size_t i = 2; i < kUnitBytes; ++i) {
    const signed char value = kDigitValues[static_cast<unsigned char>(written[at + i])];
    if (value < 0) return kBroken;
    unit = unit * 16 + static_cast<unsigned char>(value);
  }
  at += kUnitBytes;
  return unit;
}

/// One unit of UTF-16, or a pair of surrogates.
char32_t take_character(std::string_view written, std::size_t& at) {
  constexpr char32_t kHigh = 0xD800;
  constexpr char32_t kLow = 0xDC00;
  constexpr char32_t kEach = 0x400;
  const char32_t first = take_unit(written, at);
  if (first - kHigh >= 2 * kEach) return first;
  const char32_t second = take_unit(written, at);
  if (first >= kLow || second - kLow >= kEach) return kBroken;
  return 0x10000 + (first - kHigh) * kEach + (second - kLow);
}

}  // namespace

std::optional<std::string> unescape(std::string_view written) {
  std::string text(written.size(), '\0');
  char* out = text.data();
  for (std::size_t at = 0; at < written.size();) {
    for (; is_plain_stride(written, at); at += kStride) out = std::copy_n(&written[at], kStride, out);
    for (const std::size_t end = std::min(at + 4 * kStride, written.size()); at < end;) {
      if (static_cast<unsigned char>(written[at]) < ' ') return std::nullopt;
      if (written[at] != '\\') {
        *out++ = written[at++];
        continue;
      }
      if (at + 1 == written.size()) return std::nullopt;
      if (const char meaning = kMeanings[static_cast<unsigned char>(written[at + 1])]; meaning != 0) {
        *out++ = meaning;
        at += 2;
        continue;
      }
      const char32_t code = take_character(written, at);
      if (code == kBroken) return std::nullopt;
      std::string bytes;
      append_character(bytes, code);
      for (const char byte : bytes) *out++ = byte;
    }
  }
  text.resize(out - text.data());
  return text;
}

}  // namespace runnel::protocol
