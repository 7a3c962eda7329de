#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "protocol/request.hpp"
#include "server/net/peer.hpp"

namespace runnel::net {

/// Who sent a message, and how to word a notification for them.
struct Sender {
  std::shared_ptr<Peer> peer;
  std::function<std::string(const std::string& method, const nlohmann::json& params)> write_notification;
  bool by_datagram = false;  // then `peer` lasts only while it is held, and holding it keeps nothing open
};

/// Whoever carries out requests. It is called on the network thread, and must not wait.
class Handler {
 public:
  /// To be called once, from any thread, with an outcome for each request.
  using Reply = std::function<void(const std::vector<protocol::Outcome>&)>;

  virtual ~Handler() = default;

  /// The requests of one message, batch or bundle; at least one.
  virtual void handle(std::vector<protocol::Request> requests, Sender sender, Reply reply) = 0;

  /// For the operator: what no client can be told. Any thread.
  virtual void warn(const std::string& message) = 0;
};

}  // namespace runnel::net
