#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "server/engine/stage/relay.hpp"

namespace runnel::control {

class Caller;
struct Play;

/// Sends the sound of slots to the clients that have asked for it. The control thread's.
class Relays {
 public:
  /// Throws Error when there are too many.
  void add(const std::string& slot, std::shared_ptr<Caller> listener, std::int64_t now);

  /// Makes a play part of its slot's relay, if that has one.
  void attach(Play& play) const;

  /// Sends all that was played before the frame `now`.
  void send(std::int64_t now, int rate);

 private:
  struct Outlet {
    std::shared_ptr<engine::Relay> relay = std::make_shared<engine::Relay>();
    std::map<std::uint64_t, std::shared_ptr<Caller>> listeners;
    std::int64_t sent_until = 0;
    std::vector<std::vector<float>> channels{1};  // from there on

    void gather();
    std::string take(std::size_t frames);
  };

  std::map<std::string, Outlet> outlets_;
};

}  // namespace runnel::control
