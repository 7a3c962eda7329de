#pragma once

#include <memory>
#include <string>

#include "server/net/access.hpp"
#include "server/net/console_site.hpp"
#include "server/net/handler.hpp"
#include "server/net/loop.hpp"

namespace runnel::net {

struct ServerOptions {
  std::string host = "127.0.0.1";
  int port = 7770;  // HTTP, WebSocket and OSC on UDP; OSC on TCP takes the next. 0 picks free ones
  AccessOptions access;
  Limits limits;
  protocol::RequestLimits requests;
  ConsoleOptions console;
  std::optional<int> broadcast_port;  // where anyone may listen to the output
  std::string broadcast_host = "0.0.0.0";
};

/// The control ports. It and `handler` must outlive every peer and reply that `handler` holds.
class Server {
 public:
  /// Listens on a thread of its own. Throws Error.
  Server(const ServerOptions& options, Handler& handler);

  int port() const { return port_; }
  int broadcast_port() const { return broadcast_port_; }
  void stop() { loop_->stop(); }

 private:
  void listen(const std::vector<std::string>& addresses, const ServerOptions& options);

  std::shared_ptr<Site> site_;
  std::shared_ptr<PacketSink> sink_;
  std::unique_ptr<Loop> loop_;
  int port_ = 0;
  int broadcast_port_ = 0;
};

}  // namespace runnel::net
