#include <fmt/core.h>

#include <chrono>
#include <cmath>

#include "server/control/log.hpp"
#include "server/control/methods/methods.hpp"

namespace runnel::control {
namespace {

using nlohmann::json;

// A sender's latency and a score sent ahead explain tags inside these bounds.
constexpr double kSuspiciouslyLate = 1;
constexpr double kSuspiciouslyEarly = 600;

constexpr double kShortestDriftSeconds = 1;

double time_of_day() {
  return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count();
}

json compare_clocks(Daemon& daemon, const Call& call) {
  const std::optional<double> time = call.number("time", 0, 1e11);
  const json* correct = call.find("correct");
  if (!time && correct != nullptr && *correct == true)
    throw Error(R"(clock: "correct" needs the client's "time")");
  if (!time && correct == nullptr) return json::object();
  ClientClock& clock = daemon.client_clocks.of(call.caller->id());
  clock.caller = call.caller;
  const double now = time_of_day();
  const double offset = now - time.value_or(now);
  if (correct != nullptr) clock.correction = *correct == true ? offset : 0;
  json found{{"correction", clock.correction}};
  if (!time) return found;
  if (clock.first_asked == 0) {
    clock.first_asked = now;
    clock.first_offset = offset;
  }
  found["offset"] = offset;
  if (now - clock.first_asked >= kShortestDriftSeconds)
    found["drift"] = (offset - clock.first_offset) / (now - clock.first_asked);
  return found;
}

}  // namespace

Task plan_clock(Daemon& daemon, const Call& call) {
  // At once, so that waiting for its turn does not count as offset.
  return {.answer = [&daemon, answer = compare_clocks(daemon, call)](std::int64_t /*frame*/) mutable {
    const engine::Figures figures = daemon.output.stage().figures();
    answer.update({{"frame", figures.frame},
                   {"time", daemon.output.clock().time_of(figures.frame)},
                   {"cycle", figures.cycle},
                   {"cps", figures.cycles_per_second},
                   {"rate", daemon.workshop.rate()},
                   {"now", time_of_day()}});
    return answer;
  }};
}

std::int64_t frame_of_time_tag(Daemon& daemon, const Call& call) {
  ClientClock& clock = daemon.client_clocks.of(call.caller->id());
  const double time = call.time.value_or(0) + clock.correction;
  const double ahead = time - time_of_day();
  const bool suspicious = ahead < -kSuspiciouslyLate || ahead > kSuspiciouslyEarly;
  if (suspicious && daemon.client_clocks.may_warn(clock, time_of_day())) {
    const std::string message = fmt::format(
        "a time tag is {:.1f} s in the {}; if the sender's clock is off, it can correct that with `clock`",
        std::abs(ahead), ahead < 0 ? "past" : "future");
    daemon.notify("warning", {{"frame", daemon.output.stage().figures().frame}, {"message", message}});
    log_warning(message);
  }
  return daemon.output.clock().frame_at(time);
}

}  // namespace runnel::control
