#pragma once

#include <memory>

#include "server/net/access.hpp"
#include "server/net/handler.hpp"
#include "server/net/site.hpp"

namespace runnel::net {

/// The methods by OSC. `handler` must outlive the listening.
std::shared_ptr<PacketSink> make_control_sink(Handler& handler, const Access& access,
                                              const protocol::RequestLimits& limits);

}  // namespace runnel::net
