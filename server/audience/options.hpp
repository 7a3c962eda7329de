#pragma once

#include <cstddef>
#include <string>

namespace runnel::audience {

struct Options {
  std::string address;  // HOST:PORT; empty for no listener
  std::string url;      // by which phones reach it, if that is not the listener's own
  std::string certificate;
  std::string key;
  std::string nats;
  std::string show = "show";
  bool gateway = false;

  std::size_t members = 10000;
  std::size_t message_bytes = 4096;
  double rate = 100;   // messages a second, for each member
  int heartbeat = 20;  // seconds

  bool wanted() const { return !address.empty() || !nats.empty(); }

  /// Seats to spare keep the places of those who are away.
  std::size_t seats() const { return members + members / 4 + 16; }
};

}  // namespace runnel::audience
