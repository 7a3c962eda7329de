#include "server/control/reports.hpp"

#include <fmt/core.h>

#include <array>
#include <nlohmann/json.hpp>

#include "protocol/request.hpp"
#include "server/control/journal/journal.hpp"
#include "server/control/log.hpp"

namespace runnel::control {
namespace {

using engine::Notice;
using engine::Report;
using nlohmann::json;

json about(const Play& play, std::int64_t frame, json details) {
  details.update({{"slot", play.slot}, {"id", play.id}, {"frame", frame}});
  return details;
}

void on_notice(Daemon& daemon, Play& play, const Notice& notice) {
  // What happened while it was being prepared counts as happening at its start.
  const std::int64_t frame = std::max(notice.frame, play.frame);
  if (notice.kind == Notice::Kind::kMessage) {
    json message = json::parse(notice.text(), nullptr, false);
    if (!message.is_object()) message = {{"text", notice.text()}};
    daemon.notify("message", about(play, frame, std::move(message)));
    return;
  }
  const Error error = play.explain(notice);
  const bool warning = notice.kind == Notice::Kind::kWarning;
  play.faulted = play.faulted || notice.kind == Notice::Kind::kSlotFault;
  json details = protocol::place_fields(error.place());
  details["message"] = error.what();
  if (!warning) details["scope"] = notice.kind == Notice::Kind::kSlotFault ? "slot" : "voice";
  daemon.notify(warning ? "warning" : "fault", about(play, frame, std::move(details)));
  log_warning(fmt::format("slot \"{}\": {}", play.slot, with_place(error)));
}

void fetch_wishes(Daemon& daemon, const std::shared_ptr<Play>& play) {
  if (play->fetching || !play->host().has_wishes()) return;
  play->fetching = true;
  daemon.workers.run([&daemon, play = play]() mutable {
    play->host().fetch_wishes();
    daemon.mailbox.post([play = std::move(play)] { play->fetching = false; });
  });
}

void on_retired(Daemon& daemon, const Play& play, std::int64_t frame) {
  constexpr std::array kReasons{"finished", "replaced", "stopped", "cancelled"};
  const char* reason = play.faulted ? "fault" : kReasons.at(static_cast<std::size_t>(play.ending));
  daemon.notify("ended", about(play, frame, {{"reason", reason}}));
  fetch_wishes(daemon, daemon.roster.plays().at(play.id));  // its last messages may still need their link
  daemon.roster.remove(play);
}

void on_report(Daemon& daemon, Sequencer& sequencer, const Report& report) {
  if (daemon.journal) daemon.journal->follow(report);
  auto* play = static_cast<Play*>(report.track);
  switch (report.kind) {
    case Report::Kind::kAccepted:
      sequencer.accepted(report.frame);
      break;
    case Report::Kind::kStarted:
      play->frame = report.frame;
      daemon.notify("started", about(*play, report.frame, {{"seed", play->seed}}));
      break;
    case Report::Kind::kNotice:
      on_notice(daemon, *play, report.notice);
      break;
    case Report::Kind::kRetired:
      on_retired(daemon, *play, report.frame);
      break;
    case Report::Kind::kOverload:
      daemon.notify("overload", {{"frame", report.frame}, {"load", report.load}});
      log_warning(fmt::format("overload: rendering takes {:.0f}% of real time", 100 * report.load));
      break;
  }
}

void warn(Daemon& daemon, const std::string& message) {
  daemon.notify("warning", {{"frame", daemon.output.stage().figures().frame}, {"message", message}});
  log_warning(message);
}

}  // namespace

void attend_to_reports(Daemon& daemon, Sequencer& sequencer) {
  if (daemon.journal) daemon.journal->before_reports();
  for (Report report; daemon.output.stage().take_report(report);) on_report(daemon, sequencer, report);
  if (const auto news = daemon.journal ? daemon.journal->after_reports() : std::nullopt) warn(daemon, *news);
  if (const auto news = daemon.output.supervise()) warn(daemon, *news);
  for (const std::string& problem : daemon.output.recorder().take_problems()) warn(daemon, problem);
  daemon.workshop.world().set_origin(daemon.output.clock().time_of(0));
  for (const std::string& problem : daemon.workshop.world().take_problems()) warn(daemon, problem);
  daemon.relays.send(daemon.output.stage().figures().frame, daemon.workshop.rate());
  for (const auto& [id, play] : daemon.roster.plays()) fetch_wishes(daemon, play);
  daemon.activity.publish(daemon);
}

}  // namespace runnel::control
