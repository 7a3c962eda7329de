#include "server/control/description.hpp"

#include <array>
#include <nlohmann/json.hpp>

#include "protocol/methods.hpp"
#include "server/engine/operation_info.hpp"

namespace runnel::control {
namespace {

using nlohmann::json;

json describe(const engine::Parameter& parameter) {
  constexpr std::array kRoles{"required", "optional", "rest", "option"};
  constexpr std::array kTimings{"now", "when-reached", "when-needed", "if-recursive"};
  json result{{"name", parameter.name},
              {"kind", engine::name_of(parameter.kind)},
              {"role", kRoles.at(static_cast<std::size_t>(parameter.role))},
              {"timing", kTimings.at(static_cast<std::size_t>(parameter.timing))}};
  if (!parameter.fallback.empty()) result["default"] = json::parse(parameter.fallback);
  return result;
}

json describe(const engine::OperationInfo& operation) {
  json parameters = json::array();
  for (const engine::Parameter& parameter : operation.parameters) parameters.push_back(describe(parameter));
  return {{"name", operation.name},   {"aliases", operation.aliases}, {"family", operation.family},
          {"parameters", parameters}, {"result", operation.result},   {"ends", operation.ends},
          {"help", operation.help},   {"example", operation.example}};
}

}  // namespace

json describe_operations() {
  json operations = json::array();
  for (const engine::OperationInfo* operation : engine::all_operations())
    operations.push_back(describe(*operation));
  return {{"version", RUNNEL_VERSION},
          {"operations", std::move(operations)},
          {"methods", protocol::describe_methods()}};
}

}  // namespace runnel::control
