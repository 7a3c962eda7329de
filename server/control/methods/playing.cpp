#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "server/control/journal/journal.hpp"
#include "server/control/journal/sources.hpp"
#include "server/control/methods/methods.hpp"
#include "server/engine/stage/monitor.hpp"
#include "shared/hash.hpp"

namespace runnel::control {
namespace {

using nlohmann::json;

constexpr double kDefaultFade = 0.02;
constexpr double kLongestFade = 86400;
constexpr double kLargest = std::numeric_limits<double>::max();

/// `at` is a frame, and wins over a bundle's time tag.
std::optional<std::int64_t> landing(Daemon& daemon, const Call& call) {
  if (const auto frame = call.number("at", 0, 1e18)) return std::llround(*frame);
  if (call.time) return frame_of_time_tag(daemon, call);
  return std::nullopt;
}

std::int64_t fade_frames(const Daemon& daemon, const Call& call) {
  return std::llround(call.number("fade", 0, kLongestFade).value_or(kDefaultFade) * daemon.workshop.rate());
}

template <typename Action>
Task send(Daemon& daemon, const Call& call, Action action) {
  return {.command = engine::Command{action, landing(daemon, call)}};
}

}  // namespace

Task plan_play(Daemon& daemon, const Call& call) {
  const auto play = std::make_shared<Play>();
  play->slot = call.label("slot").value_or("main");
  play->seed = call.count("seed", 0, UINT64_MAX).value_or(daemon.default_seed());
  play->seed_chosen = call.find("seed") != nullptr;
  play->id = ++daemon.last_play_id;

  Task task = send(daemon, call,
                   engine::Play{.slot = hash_text(play->slot),
                                .track = play.get(),
                                .fade_frames = fade_frames(daemon, call),
                                .quantum = call.number("quantize", 0, 1e6).value_or(0)});
  task.play = play;
  task.start = [&daemon, play] { daemon.activity.follow(*play); };
  task.work = [&daemon, play, tree = call.required_tree()](const Library& library) {
    if (daemon.journal) play->sources = std::make_shared<Sources>(daemon.journal->tape_pages());
    play->compile(daemon.workshop, tree, library, play->seed);
    const engine::Monitor::Attending attending(play->monitor);
    play->prepare();
  };
  task.answer = [play](std::int64_t frame) {
    json result{{"slot", play->slot}, {"frame", frame}, {"seed", play->seed}, {"id", play->id}};
    if (play->superseded) result["superseded"] = true;
    return result;
  };
  return task;
}

Task plan_stop(Daemon& daemon, const Call& call) {
  engine::Stop stop{.slot = std::nullopt, .fade_frames = fade_frames(daemon, call)};
  if (const auto slot = call.label("slot")) stop.slot = hash_text(*slot);
  return send(daemon, call, stop);
}

Task plan_panic(Daemon& daemon, const Call& call) { return send(daemon, call, engine::Panic{}); }

Task plan_shed(Daemon& daemon, const Call& call) {
  return send(daemon, call,
              engine::Shed{hash_text(call.required("slot", call.label("slot"))),
                           call.required("share", call.number("share", 0, 1))});
}

Task plan_set(Daemon& daemon, const Call& call) {
  const std::string name = call.required("name", call.label("name"));
  const double value = call.required("value", call.number("value", -kLargest, kLargest));
  engine::Controls::Cell* cell = daemon.workshop.controls().claim(engine::Controls::key(name));
  if (cell == nullptr) {
    throw Error(fmt::format("there is no room for the control \"{}\": a daemon holds at most {} names", name,
                            engine::Controls::kCapacity));
  }
  if (daemon.journal) daemon.journal->name_control(cell, name);
  return send(daemon, call, engine::SetControl{cell, value});
}

Task plan_mute(Daemon& daemon, const Call& call) {
  return send(daemon, call,
              engine::Mute{hash_text(call.label("slot").value_or("main")), call.params.value("muted", true)});
}

Task plan_volume(Daemon& daemon, const Call& call) {
  const std::optional<double> gain = call.number("value", 0, 100);
  Task task = gain ? send(daemon, call, engine::SetVolume{*gain}) : Task{};
  task.answer = [&daemon, gain](std::int64_t frame) {
    return json{{"frame", frame}, {"value", gain.value_or(daemon.output.stage().figures().volume)}};
  };
  return task;
}

Task plan_tempo(Daemon& daemon, const Call& call) {
  const engine::SetTempo change{.cycles_per_second = call.number("cps", 1e-4, 1e3),
                                .seek = call.number("cycle", -1e12, 1e12),
                                .nudge = call.number("nudge", -1e3, 1e3).value_or(0)};
  const bool changes = change.cycles_per_second || change.seek || change.nudge != 0;
  Task task = changes ? send(daemon, call, change) : Task{};
  task.answer = [&daemon, change](std::int64_t frame) {
    const engine::Figures now = daemon.output.stage().figures();
    const double ahead = static_cast<double>(frame - now.frame) / daemon.workshop.rate();
    return json{{"frame", frame},
                {"cps", change.cycles_per_second.value_or(now.cycles_per_second)},
                {"cycle", change.seek.value_or(now.cycle + ahead * now.cycles_per_second)}};
  };
  return task;
}

}  // namespace runnel::control
