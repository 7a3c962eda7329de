#include "server/audience/pages.hpp"

#include <map>
#include <string_view>

namespace runnel::audience {
namespace {

std::string file(std::string_view name) {
  static const std::map<std::string_view, std::string_view> kFiles{
#include "phone_files.inc"
  };
  return std::string(kFiles.at(name));
}

/// Replaces each `before`NAME`after` with what `expand` makes of the name.
template <class Expand>
std::string expanded(std::string page, std::string_view before, std::string_view after, Expand expand) {
  for (std::size_t at = page.find(before); at != std::string::npos; at = page.find(before, at)) {
    const std::size_t name = at + before.size();
    const std::size_t end = page.find(after, name);
    const std::string text = expand(page.substr(name, end - name));
    page.replace(at, end + after.size() - at, text);
    at += text.size();
  }
  return page;
}

std::string escaped(const std::string& text) {
  std::string safe;
  for (const char c : text) {
    const bool special = std::string_view("<>&\"'").find(c) != std::string_view::npos;
    safe += special ? "&#" + std::to_string(c) + ";" : std::string(1, c);
  }
  return safe;
}

}  // namespace

std::string phone_page() {
  const std::string styled =
      expanded(file("index.html"), R"(<link rel="stylesheet" href=")", R"(">)",
               [](const std::string& name) { return "<style>" + file(name) + "</style>"; });
  return expanded(styled, R"(<script src=")", R"("></script>)",
                  [](const std::string& name) { return "<script>" + file(name) + "</script>"; });
}

std::string join_page(const std::string& url, const std::string& qr_svg) {
  return expanded(file("join.html"), "{{", "}}",
                  [&](const std::string& name) { return name == "qr" ? qr_svg : escaped(url); });
}

}  // namespace runnel::audience
