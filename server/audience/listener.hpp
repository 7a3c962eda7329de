#pragma once

#include <functional>
#include <memory>
#include <string>

#include "server/audience/entrance.hpp"
#include "server/audience/options.hpp"
#include "server/net/loop.hpp"

namespace runnel::audience {

/// The audience's port: the pages, and the WebSocket at /audience. It has a thread of its own, so that a
/// crowd cannot delay the operator.
class Listener {
 public:
  /// `count` tells how many have joined. Throws Error.
  Listener(const Options& options, Entrance& entrance, std::function<std::size_t()> count,
           std::function<void(const std::string&)> warn);

  int port() const { return port_; }

  /// HOST:PORT, as it was bound.
  const std::string& address() const { return address_; }

  /// Where phones go.
  const std::string& url() const { return url_; }
  void stop() { loop_.stop(); }

 private:
  net::Loop loop_;
  int port_ = 0;
  std::string address_;
  std::string url_;
};

}  // namespace runnel::audience
