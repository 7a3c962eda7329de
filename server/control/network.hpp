#pragma once

#include <memory>

#include "server/control/commands/command_line.hpp"
#include "server/control/limits.hpp"

namespace runnel::control {

class Service;

/// The sockets, and the translation between their messages and the service's calls.
class Network {
 public:
  struct Ports {
    int rpc = 0;
    int osc_udp = 0;
    int osc_tcp = 0;
  };

  Network();
  ~Network();
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  void add_flags(CommandLine& line);

  /// Listens, on a thread of its own, until `stop`. Throws Error.
  Ports start(Service& service, const PieceLimits& limits);
  void stop();

  /// As given, for the log.
  std::string host() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace runnel::control
