#include "server/world/recording.hpp"

#include <fmt/core.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "server/engine/context.hpp"
#include "server/world/element.hpp"
#include "server/world/socket.hpp"
#include "shared/encoding.hpp"

namespace runnel::world {

using nlohmann::json;

Recording::Recording(const std::string& path, int rate) : path_(path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw Error(fmt::format("cannot read \"{}\": {}", path, system_problem()));
  std::ostringstream bytes;
  bytes << file.rdbuf();
  std::string text = decode_text(bytes.str(), path);
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  std::istringstream lines(text);
  int number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    try {
      if (line.find_first_not_of(" \t\r") != std::string::npos) read_line(line, rate);
    } catch (const Error& error) {
      throw Error(fmt::format("{}:{}: this line {}", path, number, error.what()));
    }
  }
  for (auto& [name, elements] : inputs_) std::ranges::stable_sort(elements, {}, &Line::Recorded::frame);
}

void Recording::read_line(const std::string& text, int rate) {
  json entry = interpret(text, "json");
  if (!entry.is_object() || !entry["time"].is_number() || !entry["from"].is_string() ||
      !(entry.contains("value") || entry["values"].is_array() || entry["end"] == true)) {
    throw Error(R"(is not like {"time": 0.5, "from": "udp-in 9000", "value": 440})");
  }
  std::vector<Line::Recorded>& elements = inputs_[entry["from"]];
  const std::int64_t frame = engine::frame_at(entry["time"].get<double>() * rate);
  const auto add = [&](const json& value) {
    append_element(value, {.null_is_false = true}, elements.emplace_back(Line::Recorded{frame, {}}).words);
  };
  if (entry.contains("value")) add(entry["value"]);
  for (const json& value : entry["values"]) add(value);
  if (entry["end"] == true) elements.push_back({frame, {}});
}

const std::vector<Line::Recorded>& Recording::of(const std::string& name) const {
  const auto found = inputs_.find(name);
  if (found == inputs_.end()) throw Error(fmt::format(R"({} has no line with "from": "{}")", path_, name));
  return found->second;
}

}  // namespace runnel::world
