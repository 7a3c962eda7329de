#include "shared/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "shared/ascii.hpp"
#include "shared/decoded_view.hpp"

namespace runnel {
namespace {

using namespace std::string_view_literals;

std::string convert(std::string_view bytes, const char* encoding, const std::string& source) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw Error(std::string("cannot read ") + encoding + " here; save the file as UTF-8",
                {.source = source, .path = {}});
  std::string text(bytes.size() * 3, '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &in, &unread, &out, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  if (unread > 0)
    throw Error(std::string("this is neither UTF-8 nor ") + encoding + " text; save the file as UTF-8",
                place_in(text, text.size(), source));
  return text;
}

bool is_utf8(std::string_view text) {
  constexpr std::size_t kStretch = 64;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(at + kStretch, text.size());
    if (end - at == kStretch) {
      unsigned char bits = 0;
      for (std::size_t i = 0; i < kStretch; ++i) bits |= static_cast<unsigned char>(text[at + i]);
      if (bits < 0x80) at = end;
    }
    while (at < end) {
      const bool is_ascii = static_cast<unsigned char>(text[at]) < 0x80;
      const std::size_t size = is_ascii ? 1 : first_character(text.substr(at)).size;
      if (size == 0) return false;
      at += size;
    }
  }
  return true;
}

/// Null for UTF-8.
const char* encoding_of(std::string_view bytes) {
  constexpr std::array kMarks{std::pair("\xFF\xFE\0\0"sv, "UTF-32LE"),
                              std::pair("\0\0\xFE\xFF"sv, "UTF-32BE"), std::pair("\xFF\xFE"sv, "UTF-16LE"),
                              std::pair("\xFE\xFF"sv, "UTF-16BE")};
  for (const auto& [mark, encoding] : kMarks) {
    if (bytes.starts_with(mark)) return encoding;
  }
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  return is_utf8(bytes) ? nullptr : "WINDOWS-1252";
}

}  // namespace

std::string_view decoded_view(std::string_view bytes, const std::string& source, std::string& storage) {
  std::string_view text = bytes;
  if (const char* encoding = encoding_of(bytes)) text = storage = convert(bytes, encoding, source);
  while (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  text = text.substr(0, text.find_last_not_of("\0\x1A"sv) + 1);  // padding, and the end mark of DOS
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    throw Error("this is not a text file: it holds a zero byte", place_in(text, zero, source));
  }
  return text;
}

std::string decode_text(std::string_view bytes, const std::string& source) {
  std::string storage;
  return std::string(decoded_view(bytes, source, storage));
}

Character first_character(std::string_view text) {
  if (text.empty()) return {};
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < size) return {};
  char32_t code = lead & (0x7FU >> size);
  for (const char byte : text.substr(1, size - 1)) {
    if ((byte & 0xC0) != 0x80) return {};
    code = code << 6U | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
  return code < kLeast[size] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? Character{}
                                                                                     : Character{code, size};
}

void append_character(std::string& text, char32_t code) {
  const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(more == 0 ? code : (0xFF80U >> more) | code >> (6 * more));
  for (unsigned left = more; left-- > 0;) text += static_cast<char>(0x80U | (code >> (6 * left) & 0x3FU));
}

Place place_in(std::string_view text, std::size_t offset, const std::string& source) {
  Place place{source, 1, 1, "", true};
  const std::string_view before = text.substr(0, offset);
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (is_plain_stride(before, i)) {
      place.column += kStride;
      i += kStride - 1;
    } else if (text[i] == '\n' || (text[i] == '\r' && text.substr(i + 1, 1) != "\n")) {
      ++place.line;
      place.column = 1;
    } else if ((text[i] & 0xC0) != 0x80) {
      ++place.column;
    }
  }
  return place;
}

}  // namespace runnel
