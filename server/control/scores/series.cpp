#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>

#include "server/control/scores/plots.hpp"
#include "server/engine/text.hpp"
#include "shared/error.hpp"

namespace runnel::control {
namespace {

using nlohmann::json;

[[noreturn]] void reject(std::size_t index, const json& element, std::string_view mistake) {
  throw Error(fmt::format("element {} is {}, {}", index, engine::cut_text(element.dump(), 200), mistake));
}

/// Fractions are printed as strings.
std::optional<double> number_in(const json& value) {
  if (value.is_number()) return value.get<double>();
  if (value.is_boolean()) return value.get<bool>() ? 1 : 0;
  if (!value.is_string()) return {};
  std::istringstream text(value.get<std::string>());
  std::int64_t above = 0;
  std::int64_t below = 1;
  if (!(text >> above) || !(text.eof() || (text.get() == '/' && text >> below && text.eof())) || below == 0)
    return {};
  return static_cast<double>(above) / static_cast<double>(below);
}

}  // namespace

Series series_in(std::string_view text, const std::string& field) {
  constexpr std::size_t kMostRows = 64;
  constexpr double kLargest = 1e300;
  const json elements = json::parse(text, [](int depth, json::parse_event_t, json&) { return depth < 8; });
  if (!elements.is_array() || elements.empty())
    throw Error("there are no values to draw: expected a stream or a list that is not empty");
  Series series;
  for (std::size_t index = 0; index < elements.size(); ++index) {
    const json& element = elements[index];
    if (field.empty() && element.is_object()) reject(index, element, "a record: choose a field with --field");
    if (!field.empty() && !element.contains(field))
      reject(index, element, "which has no field `" + field + "`");
    const json& chosen = field.empty() ? element : element[field];
    const json row = chosen.is_array() ? chosen : json::array({chosen});
    if (row.empty() || row.size() > kMostRows)
      reject(index, element, "but a plot takes 1 to 64 numbers at a time");
    if (row.size() > series.size()) series.resize(row.size(), std::vector<double>(elements.size(), NAN));
    for (std::size_t k = 0; k < row.size(); ++k) {
      series[k][index] = number_in(row[k]).value_or(NAN);
      if (!(std::abs(series[k][index]) < kLargest)) reject(index, element, "where a plot needs numbers");
    }
  }
  return series;
}

}  // namespace runnel::control
