#pragma once

#include <memory>

#include "server/net/server.hpp"

namespace runnel::control {

struct Daemon;
class Service;

/// Stands in for SuperDirt: takes /dirt/play on a UDP port, and keeps a piece in the slot "dirt" to play it.
class DirtPort {
 public:
  /// Listens on a thread of its own, where and to whom `options` allow for OSC. Throws Error.
  DirtPort(int port, const net::ServerOptions& options, Daemon& daemon, Service& service);

  int port() const { return port_; }
  void stop() { loop_.stop(); }

 private:
  net::Loop loop_;
  int port_;
};

}  // namespace runnel::control
