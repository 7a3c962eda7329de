#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/request.hpp"

namespace runnel::protocol {

/// What the reply to a JSON-RPC message must know of it.
struct RpcEnvelope {
  std::vector<std::optional<nlohmann::json>> ids;  // one for each request; none for a notification
  bool batch = false;
};

struct RpcMessage {
  std::vector<Request> requests;  // never empty
  RpcEnvelope envelope;
};

/// Reads a request or a batch. Throws Error if it is neither, or a batch that is past a limit as a whole; a
/// faulty request comes with its `failure`.
RpcMessage read_rpc(std::string_view bytes, const RequestLimits& limits);

/// Empty when there were only notifications.
std::string write_rpc_reply(const RpcEnvelope& envelope, const std::vector<Outcome>& outcomes);

/// The reply to a message whose id is unknown.
std::string write_rpc_error(const Failure& failure);

std::string write_rpc_notification(std::string_view method, const nlohmann::json& params);

}  // namespace runnel::protocol
