#include "server/control/journal/resume.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "protocol/request.hpp"
#include "server/control/journal/journal.hpp"
#include "server/control/journal/records.hpp"
#include "server/control/journal/secrets.hpp"
#include "server/control/log.hpp"
#include "server/control/own_call.hpp"
#include "server/control/service.hpp"

namespace runnel::control {
namespace {

using nlohmann::json;
using Batch = std::vector<Call>;

/// How things stood at the end of a run. Commands that were still waiting for their frame are left out.
class LastState {
 public:
  LastState(const JournalRun& run, const std::string& path) : secrets_(path) {
    for_each_record(run, path, [&](const std::string& type, const json& record) { follow(type, record); });
    const Library hidden = stored_.library;
    for (const auto& [name, tree] : hidden.definitions.items()) {
      const language::TreePointer whole = revealed(tree, "the definition", json(name).dump());
      if (whole != tree) stored_.library.definitions.put(name, whole);
    }
  }

  const Library& library() const { return stored_.library; }

  std::vector<Batch> batches() const {
    std::vector<Batch> batches{{own_call("tempo", tempo_)}, {own_call("volume", volume_)}};
    for (const auto& [name, value] : controls_)
      batches.push_back({own_call("set", {{"name", name}, {"value", value}})});
    for (const auto& [slot, id] : slots_) {
      const auto play = plays_.find(id);
      if (play == plays_.end()) continue;
      Call call = play->second;
      call.tree = revealed(call.tree, "the slot", call.params["slot"].dump());
      if (!call.tree) continue;
      batches.push_back({std::move(call)});
      if (muted_.contains(slot))
        batches.back().push_back(own_call("mute", {{"slot", play->second.params["slot"]}}));
    }
    for (Batch& batch : batches) batch[0].caller = batches[0][0].caller;  // so that they keep their order
    return batches;
  }

 private:
  /// Null if it cannot be.
  language::TreePointer revealed(const language::TreePointer& tree, const char* kind,
                                 const std::string& name) const {
    try {
      return secrets_.reveal(tree);
    } catch (const Error& error) {
      log_warning(fmt::format("--resume: {} {} is left out: {}", kind, name, error.what()));
      return nullptr;
    }
  }

  void follow(const std::string& type, const json& record) {
    stored_.follow(record);
    if (type == "piece") {
      plays_[whole_number(record.at("id"))] =
          own_call("play", {{"slot", record.at("slot")}, {"seed", from_hex(record.at("seed"))}},
                   tree_from(record.at("tree")));
    }
    if (type == "ended") plays_.erase(whole_number(record.at("id")));
    if (type == "command") {
      const std::int64_t taken = frames_in(record, "frame");
      reach(taken);
      const std::int64_t due = command_from(record).at.value_or(taken);
      due > taken ? (void)waiting_.emplace(due, &record) : apply(record);
    }
    if (type == "mark") {
      reach(frames_in(record, "frame"));
      tempo_["cycle"] = record.at("cycle");
    }
  }

  void reach(std::int64_t frame) {
    while (!waiting_.empty() && waiting_.begin()->first <= frame)
      apply(*waiting_.extract(waiting_.begin()).mapped());
  }

  void apply(const json& command) {
    const json& verb = command.at("do");
    if (verb == "set") controls_[command.at("name")] = command.at("value");
    if (verb == "volume") volume_["value"] = command.at("value");
    if (verb == "tempo" && command.contains("cps")) tempo_["cps"] = command.at("cps");
    const std::string slot = command.value("slot", "");
    if (verb == "mute") command.at("muted") == true ? (void)muted_.insert(slot) : (void)muted_.erase(slot);
    if (verb == "play" && plays_.contains(whole_number(command.at("id")))) {
      if (!slots_.contains(slot) || !plays_.contains(slots_[slot]))
        muted_.erase(slot);  // it had fallen empty
      slots_[slot] = whole_number(command.at("id"));
    }
    if (verb == "stop" && command.contains("slot")) slots_.erase(slot);
    if (verb == "panic" || (verb == "stop" && !command.contains("slot"))) slots_.clear();
    if (verb == "panic") waiting_.clear();
  }

  KeptSecrets secrets_;
  RecordedLibrary stored_;
  std::map<std::uint64_t, Call> plays_;  // those that have not ended
  std::map<std::string, std::uint64_t> slots_;
  std::set<std::string> muted_;
  std::map<std::string, double> controls_;
  std::multimap<std::int64_t, const json*> waiting_;
  json tempo_ = json::object();
  json volume_ = json::object();
};

/// A run that died while it was resuming knows less than the one before it.
const JournalRun& last_whole_run(const std::vector<JournalRun>& runs) {
  const auto is_whole = [](const JournalRun& run) {
    return std::ranges::any_of(run.records,
                               [](const json& record) { return record.value("type", json()) == "resumed"; });
  };
  const auto found = std::find_if(runs.rbegin(), runs.rend(), is_whole);
  return found == runs.rend() ? runs.front() : *found;
}

/// One by one, so that a piece which no longer plays does not keep the others away.
void ask_for(const std::vector<Batch>& batches, Daemon& daemon, Service& service) {
  const auto unanswered = std::make_shared<std::size_t>(batches.size());
  for (const Batch& batch : batches) {
    const std::string subject = batch[0].method + " " + protocol::to_text(batch[0].params);
    service.submit(batch, [=, &daemon](const auto& /*results*/, const auto& failures) {
      if (failures[0])
        log_warning(fmt::format("--resume: {}: {}", subject, to_string(protocol::explain(failures[0]))));
      if (--*unanswered > 0) return;
      daemon.journal->resumed();
      log_info("resumed from the journal");
    });
  }
}

}  // namespace

void open_journal(Daemon& daemon, Service& service, const std::string& path, bool resume) {
  std::error_code missing;
  const bool continued = resume && std::filesystem::file_size(path, missing) > 0 && !missing;
  if (resume && !continued) log_info(fmt::format("there is nothing to resume in {} yet", path));
  const std::vector<JournalRun> runs = continued ? read_journal(path) : std::vector<JournalRun>();
  std::optional<LastState> state;
  if (continued) state.emplace(last_whole_run(runs), path);
  daemon.journal = std::make_shared<Journal>(daemon, path, continued);
  if (!state) return;
  // Stored sounds are at the rate of the run that stored them.
  const json rate = runs.back().records.front().value("rate", json());
  if (rate != daemon.workshop.rate() && !state->library().uploads.items().empty())
    log_warning(
        fmt::format("--resume: uploads are at {} Hz and will be out of tune; send them again", rate.dump()));
  daemon.commit({}, {}, state->library());
  ask_for(state->batches(), daemon, service);
}

}  // namespace runnel::control
