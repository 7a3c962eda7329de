#include "server/control/network.hpp"

namespace runnel::control {

// TODO: listen through server/net, and pass each message to Service::submit.

struct Network::State {};

Network::Network() = default;
Network::~Network() = default;

void Network::add_flags(CommandLine& /*line*/) {}

Network::Ports Network::start(Service& /*service*/, const PieceLimits& /*limits*/) {
  throw Error("this build has no sockets");
}

void Network::stop() {}

std::string Network::host() const { return {}; }

}  // namespace runnel::control
