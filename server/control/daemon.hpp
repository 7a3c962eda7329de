#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <random>
#include <span>
#include <string>

#include "server/audience/options.hpp"
#include "server/audio/live_output.hpp"
#include "server/control/client_clocks.hpp"
#include "server/control/inspection/activity.hpp"
#include "server/control/mailbox.hpp"
#include "server/control/relays.hpp"
#include "server/control/roster.hpp"
#include "server/control/workers.hpp"
#include "server/control/workshop.hpp"

namespace runnel::audience {
class Venue;
}

namespace runnel::control {

class Caller;
class Journal;

struct DaemonOptions {
  audio::DeviceRequest device;
  std::vector<std::string> media;
  std::optional<std::uint64_t> seed;
  PieceLimits piece;
  audience::Options audience;
  world::Options world;
  engine::StageLimits stage;
  std::size_t workers = 64;
  std::size_t pending = 65536;                 // requests not yet answered
  std::size_t definitions = 10000;             // and as many uploads
  std::size_t stored_bytes = 512 * kMebibyte;  // in both together
};

/// The state that methods work on. The control thread owns it; workers may use `options`, `workshop`,
/// `mailbox` and the recorder.
struct Daemon {
  /// Opens the device, but does not start it. Throws Error.
  explicit Daemon(DaemonOptions chosen);
  ~Daemon();
  Daemon(const Daemon&) = delete;
  Daemon& operator=(const Daemon&) = delete;

  /// The one door through which sound and library change: all of it happens or, with Error, none.
  /// `plays` are the tracks in the commands.
  void commit(std::span<const engine::Command> commands, std::span<const std::shared_ptr<Play>> plays,
              const std::optional<Library>& changed_library);

  /// To every subscriber.
  void notify(const std::string& method, const nlohmann::json& params);

  /// The one given on the command line, or else a new one each time.
  std::uint64_t default_seed();

  const DaemonOptions options;
  const std::unique_ptr<engine::Room> room;  // null without an audience, as is `venue`
  audio::LiveOutput output;
  Workshop workshop;
  Library library;
  Roster roster;
  Relays relays;
  std::map<std::uint64_t, std::shared_ptr<Caller>> subscribers;
  Activity activity;
  std::uint64_t last_play_id = 0;
  std::mt19937 seeds{std::random_device()()};  // 32 bits, which any client's numbers can hold
  std::shared_ptr<audience::Venue> venue;
  ClientClocks client_clocks;
  std::shared_ptr<Journal> journal;  // null without --journal; set before anything is asked
  bool memory_locked = false;
  Mailbox mailbox;
  Workers workers;
};

}  // namespace runnel::control
