#include "server/control/base64.hpp"

#include <array>

#include "shared/error.hpp"

namespace runnel::control {
namespace {

constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr unsigned char kPassedOver = 64;
constexpr unsigned char kWrong = 65;

/// By character: a digit's value, in the usual alphabet or in that for URLs.
constexpr std::array<unsigned char, 256> kValues = [] {
  std::array<unsigned char, 256> values{};
  values.fill(kWrong);
  for (std::size_t value = 0; value < kDigits.size(); ++value) values[kDigits[value]] = value;
  values['-'] = values['+'];
  values['_'] = values['/'];
  for (const char c : std::string_view("=\n\r ")) values[c] = kPassedOver;
  return values;
}();

}  // namespace

std::string decode_base64(std::string_view text) {
  std::string bytes(text.size() * 3 / 4, '\0');
  char* out = bytes.data();
  unsigned bits = 0;
  unsigned held = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const unsigned value = kValues[static_cast<unsigned char>(text[i])];
    if (value == kPassedOver) continue;
    if (value == kWrong) throw Error("the data is not base64, at byte " + std::to_string(i + 1));
    bits = bits << 6U | value;
    held += 6;
    if (held < 8) continue;
    held -= 8;
    *out++ = static_cast<char>(bits >> held);
  }
  bytes.resize(out - bytes.data());
  return bytes;
}

std::string encode_base64(std::string_view bytes) {
  std::string text;
  unsigned bits = 0;
  unsigned held = 0;
  for (const char byte : bytes) {
    bits = bits << 8U | static_cast<unsigned char>(byte);
    for (held += 8; held >= 6; held -= 6) text += kDigits[bits >> (held - 6) & 63U];
  }
  if (held > 0) text += kDigits[bits << (6 - held) & 63U];
  return text.append((4 - text.size() % 4) % 4, '=');
}

}  // namespace runnel::control
