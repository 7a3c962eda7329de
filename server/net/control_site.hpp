#pragma once

#include <memory>

#include "server/net/access.hpp"
#include "server/net/handler.hpp"
#include "server/net/site.hpp"

namespace runnel::net {

/// JSON-RPC at /rpc, by POST and on a WebSocket. `handler` must outlive the listening.
std::shared_ptr<Site> make_control_site(Handler& handler, const Access& access,
                                        const protocol::RequestLimits& limits, std::size_t message_bytes);

}  // namespace runnel::net
