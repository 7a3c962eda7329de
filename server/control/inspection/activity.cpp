#include "server/control/inspection/activity.hpp"

#include "protocol/request.hpp"
#include "server/control/call.hpp"
#include "server/control/daemon.hpp"
#include "server/control/inspection/following.hpp"
#include "server/net/peer.hpp"

namespace runnel::control {
namespace {

using engine::Monitor;
using nlohmann::json;

constexpr std::chrono::milliseconds kInterval{25};

void gather(const Play& play, Monitor& monitor, double rate, json& news) {
  const auto timed = [&](json entry, double start, double seconds) {
    entry.update({{"slot", play.slot},
                  {"id", play.id},
                  {"frame", play.frame + std::llround(start * rate)},
                  {"dur", seconds}});
    return entry;
  };
  json& peaks = news["peaks"];
  peaks[play.slot] = std::max(peaks.value(play.slot, 0.0F), monitor.take_peak());
  for (Monitor::Note note; monitor.notes.pop(note);) {
    json entry = json::object();
    if (std::isfinite(note.db)) entry["db"] = note.db;
    if (std::isfinite(note.pitch)) entry["pitch"] = note.pitch;
    if (note.sound.length > 0) entry["sound"] = note.sound.text();
    news["notes"].push_back(timed(std::move(entry), note.start, note.seconds));
  }
  for (Monitor::Step step; monitor.steps.pop(step);) {
    json entry = protocol::place_fields(play.program().place(step.site));
    entry["offset"] = step.offset;
    news["steps"].push_back(timed(std::move(entry), step.start, step.seconds));
  }
}

}  // namespace

void Activity::subscribe(const std::shared_ptr<Caller>& caller, bool wanted) {
  subscribers_.erase(caller->id());
  if (wanted) subscribers_.emplace(caller->id(), caller);
}

void Activity::follow(Play& play) const {
  if (!subscribers_.empty() && !play.following) play.following = std::make_shared<Following>();
  play.monitor = subscribers_.empty() ? nullptr : &play.following->monitor;
}

void Activity::publish(Daemon& daemon) {
  const auto now = std::chrono::steady_clock::now();
  if (now < due_) return;
  due_ = now + kInterval;
  send_sound(daemon);
  send_news(daemon);
}

void Activity::send_sound(Daemon& daemon) {
  std::erase_if(listeners_, [](const auto& listener) { return !listener->connected(); });
  daemon.output.tap().set_open(!listeners_.empty());
  const std::string samples = daemon.output.tap().take();
  if (samples.empty()) return;
  for (const auto& listener : listeners_) listener->send(samples);
}

void Activity::send_news(Daemon& daemon) {
  std::erase_if(subscribers_, [](const auto& entry) { return !entry.second->connected(); });
  for (const auto& [id, play] : daemon.roster.plays()) follow(*play);
  if (subscribers_.empty() || daemon.roster.plays().empty()) return;
  json news{{"frame", daemon.output.stage().figures().frame},
            {"peaks", json::object()},
            {"notes", json::array()},
            {"steps", json::array()}};
  for (const auto& [id, play] : daemon.roster.plays()) {
    // Until it starts, there is no frame to count its notes from.
    if (play->phase != engine::Track::Phase::kWaiting)
      gather(*play, play->following->monitor, daemon.workshop.rate(), news);
  }
  for (const auto& [id, subscriber] : subscribers_) subscriber->notify("activity", news);
}

}  // namespace runnel::control
