#include "protocol/inspection.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "shared/error.hpp"

namespace runnel::protocol {
namespace {

using nlohmann::json;

std::string share_of(const json& node) {
  std::array<char, 16> text{"      "};
  if (node.contains("cpu")) std::snprintf(text.data(), text.size(), "%5.1f%%", 100 * node.value("cpu", 0.0));
  return text.data();
}

void write_node(const json& node, const std::string& indent, std::string& text) {
  std::string line = share_of(node) + "  " + indent + node.value("op", "?");
  if (node.value("count", 1) != 1) line += " x" + node["count"].dump();
  const json facts = node.value("facts", json::object());
  for (const auto& [name, value] : facts.items())
    line += "  " + name + "=" + (value.is_string() ? value.get<std::string>() : value.dump());
  if (node.contains("line") || node.contains("path")) {
    const std::string file = std::filesystem::path(node.value("source", "")).filename();
    const Place place{file, node.value("line", 0), node.value("column", 0), node.value("path", ""), true};
    line += "  (" + to_string(place) + ")";
  }
  // A name is the piece's text, and must not steer the terminal.
  std::ranges::replace_if(line, [](unsigned char c) { return c < ' '; }, '?');
  text += "\n" + line;
  if (!node.contains("children")) return;
  for (const json& child : node["children"]) write_node(child, indent + "  ", text);
}

}  // namespace

std::string write_inspection(const json& tree) {
  std::string text;
  if (tree.is_object()) write_node(tree, "", text);
  return text;
}

}  // namespace runnel::protocol
