#include "server/control/shedder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/control/log.hpp"
#include "server/control/own_call.hpp"
#include "server/control/service.hpp"

namespace runnel::control {
namespace {

constexpr double kLongestDebt = 0.1;  // seconds by which rendering may fall behind
constexpr double kWantedLoad = 0.7;
constexpr double kLargestShare = 0.98;
constexpr double kSettleSeconds = 0.01;  // past the end of the fade
constexpr int kMostStrikes = 3;
constexpr double kForgivenAfterSeconds = 5;

}  // namespace

void Shedder::watch() {
  const double rate = daemon_.workshop.rate();
  Reading now{daemon_.output.processor_seconds(),
              static_cast<double>(daemon_.output.stage().figures().frame) / rate,
              {}};
  const double sound = now.sound_seconds - level_.sound_seconds;
  const double used = now.processor_seconds - level_.processor_seconds;
  const bool level = used <= sound || asking_ || level_.sound_seconds < settled_;
  // The block in hand has used time, but made no sound yet.
  if (!level && (sound == 0 || used < sound + daemon_.output.format().block / rate + kLongestDebt)) return;
  for (const auto& [id, play] : daemon_.roster.plays()) now.seconds_by_play[id] = play->seconds;
  if (!level) relieve(now, used / sound);
  level_ = std::move(now);
}

void Shedder::relieve(const Reading& now, double load) {
  std::uint64_t costliest = 0;
  double most = 0;
  double total = 0;
  for (const auto& [id, seconds] : now.seconds_by_play) {
    const double cost = seconds - level_.seconds_by_play[id];
    total += cost;
    if (cost > most) std::tie(costliest, most) = std::pair(id, cost);
  }
  if (most == 0) return;
  Play& play = *daemon_.roster.plays().at(costliest);
  const double own_load = load * most / total;
  if (strikes_.play != costliest || now.sound_seconds - strikes_.latest > kForgivenAfterSeconds)
    strikes_ = {.play = costliest};
  strikes_.latest = now.sound_seconds;
  if (own_load > 1 && ++strikes_.count > kMostStrikes && play.phase == Play::Phase::kPlaying)
    return stop(play, own_load);
  shed(play, std::min(kLargestShare, (load - kWantedLoad) / own_load), load);
}

void Shedder::shed(const Play& play, double share, double load) {
  asking_ = true;
  service_.submit({own_call("shed", {{"slot", play.slot}, {"share", share}})},
                  [this](const auto& results, const auto& failures) {
                    asking_ = false;
                    if (failures[0]) return;
                    settled_ = results[0].value("frame", 0.0) / daemon_.workshop.rate() + kSettleSeconds;
                  });
  const std::string message =
      fmt::format("overload: slot \"{}\" has {} voices; fading out the newest {:.0f}% in its large mixes",
                  play.slot, play.voices.load(), 100 * share);
  daemon_.notify("overload", {{"frame", daemon_.output.stage().figures().frame},
                              {"load", load},
                              {"slot", play.slot},
                              {"shed", share},
                              {"message", message}});
  log_warning(message);
}

void Shedder::stop(Play& play, double own_load) {
  play.faulted = true;
  service_.submit({own_call("stop", {{"slot", play.slot}, {"fade", kSettleSeconds}})},
                  [](const auto& /*results*/, const auto& /*failures*/) {});
  const std::int64_t frame = daemon_.output.stage().figures().frame;
  settled_ = static_cast<double>(frame) / daemon_.workshop.rate() + 2 * kSettleSeconds;
  const std::string message = fmt::format(
      "too heavy: with {} voices it takes {:.0f}% of real time, and shedding voices has not helped. Look for "
      "recursion that never ends, or notes that pile up",
      play.voices.load(), 100 * own_load);
  daemon_.notify(
      "fault",
      {{"slot", play.slot}, {"id", play.id}, {"frame", frame}, {"scope", "slot"}, {"message", message}});
  log_warning(fmt::format("slot \"{}\": {}", play.slot, message));
}

}  // namespace runnel::control
