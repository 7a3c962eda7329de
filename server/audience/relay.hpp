#pragma once

#include <map>
#include <mutex>
#include <optional>

#include "server/audience/broker.hpp"
#include "server/audience/hub.hpp"

namespace runnel::audience {

/// The daemon's end of the gateways: each of their phones enters the hub as if it had come directly.
class Relay {
 public:
  Relay(const Options& options, Hub& hub, std::function<void(const std::string&)> tell);
  ~Relay() { broker_.stop(); }

  /// Now and then: releases the members of gateways that have fallen silent.
  void tick();
  std::size_t gateways();

 private:
  using Lines = std::map<std::uint64_t, std::unique_ptr<net::Conversation>>;

  struct Gateway {
    Lines lines;
    Clock::time_point heard;
  };

  void receive(const Parcel& parcel);
  void call_roll(const Parcel& roll, Lines& lines);

  const std::string show_;
  Hub& hub_;
  std::function<void(const std::string&)> tell_;
  std::mutex mutex_;  // taken before the hub's
  std::map<std::string, Gateway, std::less<>> gateways_;
  Broker broker_;
};

}  // namespace runnel::audience
