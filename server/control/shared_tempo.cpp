#include "server/control/shared_tempo.hpp"

#include <cmath>

#include "server/control/own_call.hpp"

namespace runnel::control {
namespace {

constexpr double kTolerance = 0.0005;  // seconds out of step that are left alone
constexpr double kSettling = 0.2;      // seconds

bool differ(double a, double b) { return std::abs(a - b) > 1e-5 * b; }  // Link rounds a beat to microseconds

}  // namespace

SharedTempo::SharedTempo(double beats_a_cycle, Daemon& daemon, Service& service)
    : daemon_(daemon),
      service_(service),
      agreed_(engine::Tempo{}.cycles_per_second),
      session_(beats_a_cycle, agreed_) {}

void SharedTempo::follow() {
  const engine::Figures now = daemon_.output.stage().figures();
  if (waiting_ || now.frame <= landed_) return;
  if (now.cycles_per_second != agreed_) session_.propose(agreed_ = now.cycles_per_second);
  const double shared = session_.cycles_per_second();
  if (differ(shared, agreed_)) return request(shared, 0);
  if (now.frame < steady_from_) return;

  const std::chrono::duration<double> due(daemon_.output.clock().time_of(now.frame));
  const double phase = session_.phase_after(due - std::chrono::system_clock::now().time_since_epoch());
  const double behind = std::remainder(phase - now.cycle, 1);
  const double seconds = std::abs(behind) / agreed_;
  // A nudge bends the speed by half, and so takes twice the time that it makes up.
  steady_from_ = now.frame + std::llround((2 * seconds + kSettling) * daemon_.workshop.rate());
  if (seconds > kTolerance) request(agreed_, behind);
}

void SharedTempo::request(double cycles_per_second, double nudge) {
  waiting_ = true;
  nlohmann::json params =
      nudge != 0 ? nlohmann::json{{"nudge", nudge}} : nlohmann::json{{"cps", cycles_per_second}};
  service_.submit(
      {own_call("tempo", std::move(params))},
      [this, cycles_per_second](const std::vector<nlohmann::json>& results, const auto& failures) {
        waiting_ = false;
        if (failures[0]) return;
        agreed_ = cycles_per_second;
        landed_ = results[0].at("frame");
      });
}

}  // namespace runnel::control
