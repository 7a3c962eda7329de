#pragma once

#include <memory>

#include "shared/command_line.hpp"

namespace runnel::control {

struct Daemon;
class Service;

/// The sockets, and the translation between their messages and the service's calls.
class Network {
 public:
  struct Ports {
    int rpc = 0;
    int osc_udp = 0;
    int osc_tcp = 0;
    int dirt = 0;  // 0 when there is none
  };

  Network();
  ~Network();
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  void add_flags(CommandLine& line);

  /// Listens, on a thread of its own, until `stop`. Throws Error.
  Ports start(Daemon& daemon, Service& service);
  void stop();

  /// As given, for the log.
  std::string host() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace runnel::control
