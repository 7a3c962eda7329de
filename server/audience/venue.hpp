#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <thread>

#include "server/audience/hub.hpp"
#include "server/audience/listener.hpp"
#include "server/audience/relay.hpp"

namespace runnel::audience {

/// All of a daemon's side of the audience: the hub, the listener, the gateways' relay, and their clock.
class Venue {
 public:
  /// Throws Error.
  Venue(engine::Room& room, const Options& options, const Surroundings& surroundings);
  ~Venue();
  Venue(const Venue&) = delete;

  Hub& hub() { return hub_; }
  std::size_t gateways() { return relay_ ? relay_->gateways() : 0; }

  // Empty and 0 without a listener.
  std::string address() const { return listener_ ? listener_->address() : ""; }
  int port() const { return listener_ ? listener_->port() : 0; }

  // Both are empty when phones come only by gateways whose address was not given.
  const std::string& url() const { return url_; }
  const std::string& qr_svg() const { return qr_svg_; }

 private:
  Hub hub_;
  std::optional<Listener> listener_;
  std::optional<Relay> relay_;
  std::string url_;
  std::string qr_svg_;
  std::jthread ticker_;
};

}  // namespace runnel::audience
