#include "shared/excerpt.hpp"

#include <algorithm>

#include "shared/encoding.hpp"

namespace runnel {
namespace {

constexpr int kColumnsEachSide = 60;

bool is_control(char32_t code) { return code < ' ' || (code >= 0x7f && code < 0xa0); }

std::size_t size_of_first(std::string_view text) {
  return std::max<std::size_t>(1, first_character(text).size);
}

}  // namespace

std::size_t offset_of(std::string_view text, int line, int column) {
  std::size_t offset = 0;
  for (int passed = 1; passed < line; ++passed) {
    offset = text.find_first_of("\r\n", offset);
    if (offset == std::string_view::npos) return text.size();
    offset += text.substr(offset).starts_with("\r\n") ? 2 : 1;
  }
  for (int passed = 1; passed < column && offset < text.size(); ++passed)
    offset += size_of_first(text.substr(offset));
  return offset;
}

std::string excerpt(std::string_view text, const Place& place) {
  if (place.line <= 0) return "";
  const int first = std::max(1, place.column - kColumnsEachSide);
  std::string_view rest = text.substr(offset_of(text, place.line, first));
  rest = rest.substr(0, rest.find_first_of("\r\n"));
  if (rest.empty()) return "";

  std::string shown = first > 1 ? "..." : "";
  std::string indent(shown.size(), ' ');
  for (int column = first; !rest.empty() && column < place.column + kColumnsEachSide; ++column) {
    const std::size_t size = size_of_first(rest);
    shown += is_control(first_character(rest).code) ? " " : rest.substr(0, size);
    if (column < place.column) indent += ' ';
    rest.remove_prefix(size);
  }
  return "\n  " + shown + (rest.empty() ? "" : "...") + "\n  " + indent + "^";
}

}  // namespace runnel
