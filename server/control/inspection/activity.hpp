#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <vector>

namespace runnel::net {
class Peer;
}

namespace runnel::control {

class Caller;
struct Daemon;
struct Play;

/// Tells those who ask of levels, notes and pattern steps, and sends the sound to those who listen.
/// While there are none, the audio thread gathers nothing. The control thread owns it.
class Activity {
 public:
  void subscribe(const std::shared_ptr<Caller>& caller, bool wanted);

  /// `peer` is sent the output from now on, in the form that `audio::Tap` gives.
  void add_listener(std::shared_ptr<net::Peer> peer) { listeners_.push_back(std::move(peer)); }

  /// Has the play monitored if anyone has subscribed, and otherwise not.
  void follow(Play& play) const;

  /// To be called often.
  void publish(Daemon& daemon);

 private:
  void send_sound(Daemon& daemon);
  void send_news(Daemon& daemon);

  std::map<std::uint64_t, std::shared_ptr<Caller>> subscribers_;
  std::vector<std::shared_ptr<net::Peer>> listeners_;
  std::chrono::steady_clock::time_point due_;
};

}  // namespace runnel::control
