#include <mutex>

#include "server/audio/priority.hpp"
#include "server/control/audience_desk.hpp"
#include "server/control/description.hpp"
#include "server/control/methods/methods.hpp"

namespace runnel::control {
namespace {

using nlohmann::json;
using Phase = engine::Track::Phase;

/// For each slot, the play that is heard there or else the first that waits to be.
json describe_slots(const Roster& roster) {
  json slots = json::object();
  for (const auto& [id, play] : roster.plays()) {
    const Phase phase = play->phase;
    if (phase == Phase::kLeaving || (phase == Phase::kWaiting && slots.contains(play->slot))) continue;
    slots[play->slot] = {{"id", id},
                         {"state", phase == Phase::kPlaying ? "playing" : "waiting"},
                         {"frame", play->frame},
                         {"seed", play->seed},
                         {"muted", play->muted.load()},
                         {"voices", play->voices.load()}};
  }
  return slots;
}

json describe_status(Daemon& daemon) {
  const engine::Figures now = daemon.output.stage().figures();
  const audio::DeviceFormat& device = daemon.output.format();
  const engine::Pool& pool = daemon.workshop.pool();
  const std::optional<audio::Recorder::Take> take = daemon.output.recorder().take();
  return {{"version", RUNNEL_VERSION},
          {"frame", now.frame},
          {"rate", device.rate},
          {"slots", describe_slots(daemon.roster)},
          {"voices", now.voices},
          {"load", now.load},
          {"xruns", daemon.output.xruns()},
          {"realtime", audio::has_realtime_thread()},
          {"memory_locked", daemon.memory_locked},
          {"late", now.late_commands},
          {"limited", now.limited_frames},
          {"volume", now.volume},
          {"cps", now.cycles_per_second},
          {"cycle", now.cycle},
          {"pool", {{"used", pool.used_bytes()}, {"capacity", pool.capacity_bytes()}}},
          {"device",
           {{"name", device.name},
            {"driver", device.driver},
            {"block", device.block},
            {"channels", device.outputs},
            {"inputs", device.inputs}}},
          {"audience", describe_audience(daemon)},
          {"recording", take ? describe_take(*take) : json()}};
}

/// A piece is large even when its tree is small, and a batch may hold thousands, so each exists only while a
/// worker has it.
class Evaluation {
 public:
  /// A worker.
  json run(Daemon& daemon, language::TreePointer tree, const Library& library, std::uint64_t seed,
           std::size_t take) {
    // Not make_shared, whose memory `piece_` would keep.
    const std::shared_ptr<Piece> piece = std::make_unique<Piece>();
    {
      const std::lock_guard lock(mutex_);
      piece_ = piece;
      if (cancelled_) piece->cancel();
    }
    piece->compile(daemon.workshop, std::move(tree), library, seed);
    json result{{"value", json::parse(piece->evaluate(take))}, {"seed", seed}};
    for (engine::Notice notice; piece->performance->take_notice(notice);) {
      if (notice.kind == engine::Notice::Kind::kVoiceFault) throw piece->explain(notice);
    }
    return result;
  }

  /// The control thread.
  void cancel() {
    const std::lock_guard lock(mutex_);
    cancelled_ = true;
    if (const auto piece = piece_.lock()) piece->cancel();
  }

 private:
  std::mutex mutex_;
  std::weak_ptr<Piece> piece_;
  bool cancelled_ = false;
};

}  // namespace

Task plan_eval(Daemon& daemon, const Call& call) {
  const std::uint64_t seed = call.count("seed", 0, UINT64_MAX).value_or(daemon.default_seed());
  const auto evaluation = std::make_shared<Evaluation>();
  const auto result = std::make_shared<json>();
  return {
      .work = [=, &daemon, tree = call.required_tree(),
               take = call.count("take", 0, 1'000'000'000).value_or(20)](
                  const Library& library) { *result = evaluation->run(daemon, tree, library, seed, take); },
      .cancel = [evaluation] { evaluation->cancel(); },
      .answer = [result](std::int64_t /*frame*/) { return std::move(*result); }};
}

Task plan_status(Daemon& daemon, const Call& /*call*/) {
  return {.answer = [&daemon](std::int64_t /*frame*/) { return describe_status(daemon); }};
}

Task plan_describe(Daemon& /*daemon*/, const Call& /*call*/) {
  return {.answer = [](std::int64_t /*frame*/) { return describe_operations(); }};
}

Task plan_subscribe(Daemon& daemon, const Call& call) {
  // At once, so that nothing which a request sent just after it causes can be missed.
  daemon.subscribers[call.caller->id()] = call.caller;
  if (call.find("activity") != nullptr) daemon.activity.subscribe(call.caller, call.params["activity"]);
  return {};
}

}  // namespace runnel::control
