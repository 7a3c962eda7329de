#include "server/control/journal/journal.hpp"

#include <fmt/core.h>

#include "server/control/base64.hpp"
#include "server/control/daemon.hpp"
#include "server/control/journal/records.hpp"
#include "server/control/journal/sources.hpp"
#include "server/control/log.hpp"
#include "shared/url_secrets.hpp"

namespace runnel::control {
namespace {

using nlohmann::json;

constexpr std::size_t kAudienceEvents = 32768;

/// The names whose values differ; one that has gone has a null value.
template <typename Value>
Shelf<Value>::Map changes(const Shelf<Value>& before, const Shelf<Value>& after) {
  typename Shelf<Value>::Map changed;
  if (&before.items() == &after.items()) return changed;
  for (const auto& [name, value] : before.items()) {
    if (!after.items().contains(name)) changed[name] = nullptr;
  }
  for (const auto& [name, value] : after.items()) {
    const auto old = before.items().find(name);
    if (old == before.items().end() || old->second != value) changed[name] = value;
  }
  return changed;
}

}  // namespace

Journal::Journal(Daemon& daemon, const std::string& path, bool continued)
    : daemon_(daemon),
      tape_pages_(engine::Tape::make_pages(daemon.options.stage.slots)),
      secrets_(path),
      file_(path, continued),
      logbook_(daemon.workshop.rate()),
      audience_(daemon.room ? kAudienceEvents : 0) {
  const DaemonOptions& options = daemon.options;
  const audio::DeviceFormat& device = daemon.output.format();
  file_.add({{"type", "runnel-journal"},
             {"version", kJournalVersion},
             {"runnel", RUNNEL_VERSION},
             {"time", std::time(nullptr)},
             {"resumes", continued},
             {"rate", device.rate},
             {"channels", device.outputs},
             {"inputs", device.inputs},
             {"seats", daemon.room ? daemon.room->seats() : 0},
             {"slots", options.stage.slots},
             {"commands", options.stage.commands},
             {"voices", options.piece.voices},
             {"pool", options.piece.pool_bytes},
             {"heap", options.piece.heap_bytes},
             {"frozen", options.piece.frozen_bytes}});
  daemon.output.keep(logbook_);
  if (daemon.room) daemon.room->report_to(audience_);
}

void Journal::committed(std::span<const engine::Command> commands) {
  for (const engine::Command& command : commands) {
    json& record = sent_.emplace_back(command_record(command));
    if (const auto* set = std::get_if<engine::SetControl>(&command.action))
      record["name"] = controls_[set->cell];
    if (const auto* start = std::get_if<engine::Play>(&command.action)) {
      const auto& play = *static_cast<const Play*>(start->track);
      record["id"] = play.id;
      write_play(play);
    }
  }
  write_library(daemon_.library);
}

void Journal::write_play(const Play& play) {
  write_library(play.sources->library);
  file_.add_later([this,
                   record = json{{"type", "piece"},
                                 {"id", play.id},
                                 {"slot", play.slot},
                                 {"seed", to_hex(play.seed)},
                                 {"seed_chosen", play.seed_chosen},
                                 {"imports", json::array()}},
                   tree = play.sources->tree, imports = play.sources->imports]() mutable {
    record["tree"] = tree_record(*secrets_.hide(tree));
    for (const auto& [key, imported] : imports) {
      if (imported)
        record["imports"].push_back(
            {{"by", key.first}, {"name", key.second}, {"tree", tree_record(*secrets_.hide(imported))}});
    }
    return std::move(record);
  });
}

void Journal::write_library(const Library& library) {
  auto definitions = changes(library_.definitions, library.definitions);
  json uploads = json::object();
  for (const auto& [name, sound] : changes(library_.uploads, library.uploads))
    uploads[name] = sound ? json(write_samples(sound)) : json();
  library_ = library;
  if (definitions.empty() && uploads.empty()) return;
  file_.add_later([this, definitions = std::move(definitions), uploads] {
    json trees = json::object();
    for (const auto& [name, tree] : definitions)
      trees[name] = tree ? tree_record(*secrets_.hide(tree)) : json();
    return json{{"type", "library"}, {"definitions", std::move(trees)}, {"uploads", uploads}};
  });
}

std::string Journal::write_samples(const audio::SoundPointer& sound) {
  if (samples_.insert(sound->content_hash()).second)
    file_.add_later([sound] { return samples_record(*sound); });
  return to_hex(sound->content_hash());
}

json Journal::describe(const LoadedSound& loaded) {
  if (!loaded.sound) return {{"problem", without_secrets(loaded.problem)}};
  if (!loaded.file.path.empty()) return file_record(loaded.file);
  if (loaded.sound->resident(0) == nullptr) return {{"problem", "this sound was too long for the journal"}};
  return {{"samples", write_samples(loaded.sound)}};
}

void Journal::write_tape(const Play& play) {
  std::vector<engine::Tape::Word> words = play.sources->tape.drain();
  if (words.empty()) return;
  file_.add_later([id = play.id, words = std::move(words)] {
    std::string bytes(reinterpret_cast<const char*>(words.data()), std::span(words).size_bytes());
    blot_out_token(bytes);
    return json{{"type", "tape"}, {"id", id}, {"data", encode_base64(bytes)}};
  });
}

void Journal::write_sources(const Play& play) {
  Sources& sources = *play.sources;
  write_tape(play);  // first: any sound or file that it says has arrived is then among those below
  std::unique_lock lock(sources.media_mutex);
  const Sources::Sounds sounds = std::exchange(sources.sounds, {});
  const Sources::Files files = std::exchange(sources.files, {});
  lock.unlock();
  for (const auto& [name, bank] : sounds) {
    json members = json::array();
    for (const LoadedSound& loaded : bank) members.push_back(describe(loaded));
    file_.add({{"type", "sound"}, {"id", play.id}, {"name", name}, {"members", members}});
  }
  for (const auto& [name, file] : files) {
    json record = file_record(file);
    record.update({{"type", "file"}, {"id", play.id}, {"name", name}});
    file_.add(std::move(record));
  }
  if (!sources.tape.overflowed() || !lacking_.insert(play.id).second) return;
  file_.add({{"type", "lacking"},
             {"id", play.id},
             {"slot", play.slot},
             {"input", "more input than could be kept"}});
  log_warning(
      fmt::format("slot \"{}\" takes in more than the journal can keep, so it may not replay", play.slot));
}

void Journal::follow(const engine::Report& report) {
  if (report.kind == engine::Report::Kind::kAccepted) {
    sent_.front()["frame"] = report.taken;
    file_.add(std::move(sent_.front()));
    sent_.pop_front();
  } else if (report.kind == engine::Report::Kind::kRetired) {
    const auto& play = *static_cast<const Play*>(report.track);
    write_sources(play);
    lacking_.erase(play.id);
    file_.add({{"type", "ended"}, {"id", play.id}, {"frame", report.frame}});
  }
}

void Journal::before_reports() {
  for (audio::Mark mark; logbook_.take(mark);) marks_.push_back(mark);
}

std::optional<std::string> Journal::after_reports() {
  for (engine::RoomEvent event; audience_.pop(event);)
    file_.add_later([event] {
      json record = event_record(event);
      blot_out_token(record["text"].get_ref<std::string&>());
      return record;
    });
  if (marks_.empty()) {
    for (const auto& [id, play] : daemon_.roster.plays()) {
      if (play->sources->tape.filling()) write_tape(*play);
    }
    return std::nullopt;
  }
  for (const auto& [id, play] : daemon_.roster.plays()) write_sources(*play);
  const double cycle = daemon_.output.stage().figures().cycle;
  for (const audio::Mark& mark : std::exchange(marks_, {})) {
    file_.add({{"type", "mark"},
               {"frame", mark.end},
               {"block", mark.block},
               {"sum", to_hex(mark.sum)},
               {"cycle", cycle}});
  }
  return file_.take_problem();
}

void Journal::finish() { logbook_.close_mark(); }

}  // namespace runnel::control
