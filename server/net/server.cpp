#include "server/net/server.hpp"

#include <algorithm>

#include "server/net/control_sink.hpp"
#include "server/net/control_site.hpp"

namespace runnel::net {
namespace {

constexpr int kTriesForFreePorts = 100;

}  // namespace

Server::Server(const ServerOptions& options, Handler& handler) {
  const std::vector<std::string> addresses = addresses_of(options.host);
  AccessOptions rules = options.access;
  rules.hosts.push_back(options.host);
  const Access access(std::move(rules), !std::ranges::all_of(addresses, is_loopback));
  site_ = make_control_site(handler, access, options.requests, options.limits.message_bytes);
  site_ = make_console_site(options.console, access, site_);
  sink_ = make_control_sink(handler, access, options.requests);

  // The system picks one free port; its UDP twin or its neighbour may still be taken.
  for (int tries = 1;; ++tries) {
    try {
      listen(addresses, options);
      break;
    } catch (const PortInUse&) {
      if (options.port != 0 || tries == kTriesForFreePorts) throw;
    }
  }
  if (options.broadcast_port) {
    broadcast_port_ = *options.broadcast_port;
    Limits limits = options.limits;
    limits.message_bytes = 0;  // a listener has nothing to say
    try {
      for (const std::string& address : addresses_of(options.broadcast_host))
        broadcast_port_ =
            loop_->listen_http(address, broadcast_port_, make_broadcast_site(options.console), limits);
    } catch (const PortInUse&) {
      throw Error("--broadcast: the TCP port " + std::to_string(broadcast_port_) +
                  " is in use; choose another");
    }
  }
  loop_->start([&handler](const std::string& message) { handler.warn(message); });
}

void Server::listen(const std::vector<std::string>& addresses, const ServerOptions& options) {
  loop_ = std::make_unique<Loop>();
  port_ = options.port;
  for (const std::string& address : addresses) {
    port_ = loop_->listen_http(address, port_, site_, options.limits);
    if (port_ == UINT16_MAX) throw PortInUse("OSC on TCP needs the port after 65535");
    loop_->listen_osc_udp(address, port_, sink_, options.limits);
    loop_->listen_osc_tcp(address, port_ + 1, sink_, options.limits);
  }
}

}  // namespace runnel::net
