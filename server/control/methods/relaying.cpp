#include "server/control/methods/methods.hpp"

namespace runnel::control {

Task plan_relay(Daemon& daemon, const Call& call) {
  daemon.relays.add(call.label("slot").value_or("main"), call.caller, daemon.output.stage().figures().frame);
  for (const auto& [id, play] : daemon.roster.plays()) daemon.relays.attach(*play);
  return {.answer = [rate = daemon.workshop.rate()](std::int64_t /*frame*/) {
    return nlohmann::json{{"rate", rate}};
  }};
}

}  // namespace runnel::control
