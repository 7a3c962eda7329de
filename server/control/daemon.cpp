#include "server/control/daemon.hpp"

#include <fmt/core.h>

#include "server/control/call.hpp"
#include "server/control/journal/journal.hpp"
#include "server/engine/room.hpp"

namespace runnel::control {
namespace {

void check_size(const Library& library, const DaemonOptions& options) {
  if (std::max(library.definitions.items().size(), library.uploads.items().size()) > options.definitions) {
    throw Error(fmt::format("past the limit of {} definitions, and as many uploads (--max-definitions)",
                            options.definitions));
  }
  std::size_t bytes = 0;
  for (const auto& [name, definition] : library.definitions.items()) {
    bytes += definition->nodes.size() * sizeof(protocol::Node);
  }
  for (const auto& [name, sound] : library.uploads.items()) bytes += audio::decoded_bytes(*sound);
  if (bytes > options.stored_bytes) {
    throw Error(fmt::format("past the limit of {} MiB for definitions and uploads (--max-stored)",
                            options.stored_bytes / kMebibyte));
  }
}

}  // namespace

Daemon::Daemon(DaemonOptions chosen)
    : options(std::move(chosen)),
      room(options.audience.wanted() ? std::make_unique<engine::Room>(options.audience.seats()) : nullptr),
      output(audio::open_device(options.device), options.stage),
      workshop({.limits = options.piece,
                .media = options.media,
                .rate = output.format().rate,
                .room = room.get(),
                .block = output.format().block,
                .world = options.world}),
      workers(options.workers) {
  output.admit(room.get());
}

Daemon::~Daemon() { output.stop(); }

void Daemon::commit(std::span<const engine::Command> commands, std::span<const std::shared_ptr<Play>> plays,
                    const std::optional<Library>& changed_library) {
  if (changed_library) check_size(*changed_library, options);
  if (roster.slots_with(plays) > options.stage.slots) {
    throw Error(fmt::format("past the limit of {} slots (--max-slots); stop one first", options.stage.slots));
  }
  for (const auto& play : plays) relays.attach(*play);
  if (!output.stage().submit(commands)) {
    throw Error(fmt::format("past the limit of {} commands waiting for the audio thread (--max-commands)",
                            options.stage.commands));
  }
  for (const auto& play : plays) roster.add(play);
  if (changed_library) library = *changed_library;
  if (journal) journal->committed(commands);
}

void Daemon::notify(const std::string& method, const nlohmann::json& params) {
  std::erase_if(subscribers, [](const auto& entry) { return !entry.second->connected(); });
  for (const auto& [id, subscriber] : subscribers) subscriber->notify(method, params);
}

std::uint64_t Daemon::default_seed() { return options.seed ? *options.seed : seeds(); }

}  // namespace runnel::control
