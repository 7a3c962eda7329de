#pragma once

#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "server/net/site.hpp"
#include "shared/error.hpp"

namespace boost::asio {
class io_context;
}

namespace runnel::net {

class PortInUse : public Error {
 public:
  using Error::Error;
};

/// The numeric addresses to listen on for a host. Loopback stands for both of its families. Throws Error.
std::vector<std::string> addresses_of(const std::string& host);

/// A network thread and its sockets, which stay open until it is destroyed.
class Loop {
 public:
  Loop();
  ~Loop();
  Loop(const Loop&) = delete;
  Loop& operator=(const Loop&) = delete;

  // Each listens at a numeric address and returns the port, a free one for 0. They throw PortInUse or Error.

  int listen_http(const std::string& address, int port, std::shared_ptr<Site> site, const Limits& limits);
  int listen_osc_tcp(const std::string& address, int port, std::shared_ptr<PacketSink> sink,
                     const Limits& limits);
  int listen_osc_udp(const std::string& address, int port, std::shared_ptr<PacketSink> sink,
                     const Limits& limits);

  /// `complain` hears of what a site or sink has thrown; the other peers are served on.
  void start(std::function<void(const std::string&)> complain);

  /// No site or sink is called after this. Peers stay safe to use, and send nothing.
  void stop();

 private:
  std::unique_ptr<boost::asio::io_context> context_;
  std::thread thread_;
};

}  // namespace runnel::net
