#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "server/world/permissions.hpp"

namespace runnel::world {

/// One thread at a time. Everything throws Error.
class WebSocketClient {
 public:
  /// Connects to a ws:// URL.
  WebSocketClient(const Permissions& permissions, std::string_view url);
  ~WebSocketClient();

  /// False when too much is waiting for the peer already.
  bool send(std::string text);

  /// Sends and receives for this long. False once the peer has closed.
  bool turn(std::chrono::milliseconds duration, const std::function<void(std::string_view)>& receive);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace runnel::world
