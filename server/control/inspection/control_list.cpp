#include "server/control/inspection/control_list.hpp"

#include <nlohmann/json.hpp>

#include "server/control/inspection/following.hpp"
#include "server/control/inspection/syntax.hpp"

namespace runnel::control {
namespace {

using engine::Site;
using nlohmann::json;
using protocol::NodeKind;

constexpr std::size_t kMostControls = 1024;  // of one play

/// The number that is written at `site`, or that a name there is defined as.
double written_number(const Syntax& syntax, Site site) {
  const protocol::Node& node =
      syntax[syntax[site].kind == NodeKind::kVariable ? syntax.definition(site).value_or(site) : site];
  if (node.kind == NodeKind::kRatio)
    return static_cast<double>(node.numerator) / static_cast<double>(node.denominator);
  return node.kind == NodeKind::kNumber ? node.number : NAN;
}

ControlRange written_range(const Syntax& syntax, std::span<const Site> arguments) {
  ControlRange range{0, NAN, NAN};
  for (const Site argument : arguments) {
    const protocol::Node& node = syntax[argument];
    if (node.kind != NodeKind::kRecord) range.fallback = written_number(syntax, argument);
    const std::vector<Site> fields = syntax.parts(argument);
    for (std::size_t i = 0; node.kind == NodeKind::kRecord && i < fields.size(); ++i) {
      if (node.names[i] == "min") range.least = written_number(syntax, fields[i]);
      if (node.names[i] == "max") range.most = written_number(syntax, fields[i]);
    }
  }
  return range;
}

ControlRanges written_controls(const language::Program& program) {
  const Syntax syntax(program);
  ControlRanges ranges;
  for (Site site = 0; site < syntax.size() && ranges.size() < kMostControls; ++site) {
    if (syntax[site].kind != NodeKind::kCall || syntax.name(site) != "control") continue;
    const std::vector<Site> arguments = syntax.parts(site);
    if (arguments.empty() || syntax[arguments[0]].kind != NodeKind::kString || syntax.definition(site))
      continue;
    ranges.try_emplace(syntax[arguments[0]].text, written_range(syntax, std::span(arguments).subspan(1)));
  }
  return ranges;
}

const ControlRanges& controls_of(Play& play) {
  if (!play.following) play.following = std::make_shared<Following>();
  std::optional<ControlRanges>& ranges = play.following->controls;
  if (!ranges) ranges = written_controls(play.program());
  for (engine::Monitor::Control seen; play.following->monitor.controls.pop(seen);) {
    if (ranges->size() < kMostControls)
      (*ranges)[std::string(seen.name.text())] = {seen.fallback, seen.least, seen.most};
  }
  return *ranges;
}

}  // namespace

json list_controls(const Roster& roster, const engine::Controls& values) {
  std::map<std::string, json> controls;
  for (const auto& [id, play] : roster.plays()) {
    if (play->phase == engine::Track::Phase::kLeaving) continue;
    for (const auto& [name, range] : controls_of(*play)) {
      const engine::Controls::Cell* cell = values.find(engine::Controls::key(name));
      const double set = cell != nullptr ? cell->load() : NAN;
      const std::initializer_list<std::pair<const char*, double>> fields{
          {"default", range.fallback},
          {"min", range.least},
          {"max", range.most},
          {"value", std::isnan(set) ? range.fallback : set}};
      json& control = controls[name];
      control["name"] = name;
      control["slots"].push_back(play->slot);
      for (const auto& [field, number] : fields) {
        if (std::isfinite(number)) control[field] = number;
      }
    }
  }
  json list = json::array();
  for (auto& [name, control] : controls) list.push_back(std::move(control));
  return list;
}

}  // namespace runnel::control
