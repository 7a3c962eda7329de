#include "server/control/shedder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>

#include "server/control/log.hpp"
#include "server/control/own_call.hpp"
#include "server/control/service.hpp"
#include "server/engine/runtime.hpp"

namespace runnel::control {
namespace {

constexpr double kPatienceSeconds = 1;
constexpr double kFullLoad = 0.95;
constexpr double kWantedLoad = 0.7;
constexpr double kLargestShare = 0.5;

}  // namespace

void Shedder::watch() {
  const engine::Figures figures = daemon_.output.stage().figures();
  if (figures.load < kFullLoad) since_ = {};
  if (figures.load < kFullLoad || engine::seconds_now() - since_.time < kPatienceSeconds) return;
  const Reading now{engine::seconds_now(), static_cast<double>(std::clock()) / CLOCKS_PER_SEC, figures.frame};
  const Reading before = std::exchange(since_, now);
  if (before.time == 0 || now.frame == before.frame) return;
  // When other programs hold the processor, the piece is not to blame, and its voices are kept.
  const double sound_seconds = static_cast<double>(now.frame - before.frame) / daemon_.workshop.rate();
  const double load = std::min(figures.load, (now.processor_time - before.processor_time) / sound_seconds);
  if (load >= kFullLoad) shed(load, now.frame);
}

void Shedder::shed(double load, std::int64_t frame) {
  const double share = std::min(kLargestShare, 1 - kWantedLoad / load);
  service_.submit({own_call("shed", {{"share", share}})},
                  [](const auto& /*results*/, const auto& /*failures*/) {});
  const std::string message =
      fmt::format("overload: fading out the newest {:.0f}% of the voices in large mixes", 100 * share);
  daemon_.notify("overload", {{"frame", frame}, {"load", load}, {"shed", share}, {"message", message}});
  log_warning(message);
}

}  // namespace runnel::control
