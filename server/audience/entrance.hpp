#pragma once

#include <algorithm>
#include <chrono>
#include <memory>
#include <string>

#include "server/net/site.hpp"

namespace runnel::audience {

using Clock = std::chrono::steady_clock;

/// Where phones are let in: the hub, or a gateway that relays to one. Any thread may use it.
class Entrance {
 public:
  virtual ~Entrance() = default;

  /// `token` is from an earlier welcome, or empty. The member leaves when the result is destroyed.
  virtual std::unique_ptr<net::Conversation> enter(const std::string& token,
                                                   std::shared_ptr<net::WebSocketPeer> peer) = 0;
};

/// Allows so many messages a second, and a second's worth at once.
class Allowance {
 public:
  bool take(double rate) {
    const Clock::time_point now = Clock::now();
    used_ = std::max(0.0, used_ - rate * std::chrono::duration<double>(now - last_).count());
    last_ = now;
    if (used_ + 1 > rate) return false;
    ++used_;
    return true;
  }

 private:
  double used_ = 0;
  Clock::time_point last_;
};

}  // namespace runnel::audience
