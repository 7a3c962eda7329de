#include "clients/cli/terminal.hpp"

#include <cstdio>

#include "shared/encoding.hpp"

namespace runnel::cli {

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const auto [code, size] = first_character(text);
    const bool controls = (code < ' ' && code != '\n' && code != '\t') || (code >= 0x7f && code < 0xa0);
    safe += size == 0 || controls ? "?" : text.substr(0, size);
    text.remove_prefix(size == 0 ? 1 : size);
  }
  return safe;
}

std::string wrapped(const std::vector<std::string>& words, const std::string& indent) {
  constexpr std::size_t kWidth = 78;
  std::string text = indent;
  std::size_t line_start = 0;
  for (const std::string& word : words) {
    if (text.size() - line_start + word.size() >= kWidth) {
      line_start = text.size() + 1;
      text += "\n" + indent;
    }
    text += (text.size() - line_start > indent.size() ? " " : "") + word;
  }
  return text;
}

void say(std::string_view text) {
  std::puts(printable(text).c_str());
  std::fflush(stdout);
}

void complain(std::string_view text) { std::fputs(("runnel: " + printable(text) + "\n").c_str(), stderr); }

}  // namespace runnel::cli
