#include <thread>

#include "server/control/inspection/control_list.hpp"
#include "server/control/inspection/live_tree.hpp"
#include "server/control/methods/methods.hpp"
#include "server/engine/stage/watch.hpp"
#include "shared/hash.hpp"

namespace runnel::control {
namespace {

using nlohmann::json;
using Phase = engine::Track::Phase;

constexpr double kWatchSeconds = 0.04;
constexpr std::chrono::milliseconds kPoll{4};

struct Inspection {
  std::shared_ptr<Play> play;  // null when nothing plays in the slot
  std::shared_ptr<engine::Watch> watch;
  json answer;
};

/// Those who ask while a watch is under way share it, so the audio thread's work does not grow with them.
void start_watching(const Daemon& daemon, const std::string& slot, Inspection& inspection) {
  for (const auto& [id, play] : daemon.roster.plays()) {
    if (play->slot != slot || play->phase != Phase::kPlaying) continue;
    if (!play->last_watch || play->last_watch->done) {
      play->last_watch = std::make_shared<engine::Watch>();
      play->last_watch->frames_wanted = std::llround(kWatchSeconds * daemon.workshop.rate());
      play->watch = play->last_watch.get();
    }
    inspection.play = play;
    inspection.watch = play->last_watch;
  }
}

void finish_watching(const Daemon& daemon, Inspection& inspection) {
  if (!inspection.play) return;
  const engine::Watch& watch = *inspection.watch;
  while (!watch.done) {
    if (inspection.play->phase != Phase::kPlaying || daemon.output.stopped()) return;
    std::this_thread::sleep_for(kPoll);
  }
  const double seconds = static_cast<double>(watch.frames_seen) / daemon.workshop.rate();
  inspection.answer["id"] = inspection.play->id;
  inspection.answer["load"] = seconds_spent(watch.probe) / seconds;
  inspection.answer["tree"] = live_tree(watch.probe, inspection.play->program());
}

}  // namespace

Task plan_inspect(Daemon& daemon, const Call& call) {
  const std::string slot = call.label("slot").value_or("main");
  const auto inspection = std::make_shared<Inspection>();
  inspection->answer = {{"slot", slot}, {"tree", nullptr}};
  return {.start = [&daemon, slot, inspection] { start_watching(daemon, slot, *inspection); },
          .work = [&daemon, inspection](const Library& /*library*/) { finish_watching(daemon, *inspection); },
          .answer =
              [slot, inspection](std::int64_t /*frame*/) {
                if (!inspection->play) throw Error("nothing is playing in the slot \"" + slot + "\"");
                return std::move(inspection->answer);
              }};
}

Task plan_advance(Daemon& /*daemon*/, const Call& call) {
  const auto site = static_cast<engine::Site>(call.required("site", call.count("site", 0, INT32_MAX)));
  return {.command = engine::Command{engine::Advance{hash_text(call.label("slot").value_or("main")), site}}};
}

Task plan_controls(Daemon& daemon, const Call& /*call*/) {
  return {.answer = [&daemon](std::int64_t /*frame*/) {
    return json{{"controls", list_controls(daemon.roster, daemon.workshop.controls())}};
  }};
}

}  // namespace runnel::control
