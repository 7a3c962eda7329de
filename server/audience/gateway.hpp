#pragma once

#include <atomic>
#include <map>
#include <mutex>

#include "server/audience/broker.hpp"
#include "server/audience/entrance.hpp"
#include "server/audience/options.hpp"

namespace runnel::audience {

/// Holds phones' connections for a daemon elsewhere. It keeps only their tokens, so that they become the
/// same members again when the broker or the daemon comes back.
class Gateway final : public Entrance {
 public:
  Gateway(const Options& options, std::function<void(const std::string&)> tell);
  ~Gateway() override { broker_.stop(); }

  std::unique_ptr<net::Conversation> enter(const std::string& token,
                                           std::shared_ptr<net::WebSocketPeer> peer) override;

  /// Each second.
  void call_roll();

  /// Drops every peer and tells the daemon, once the listener has stopped.
  void let_go();

  /// Of the whole show, as the daemon last told.
  std::size_t members() const { return members_; }

 private:
  class Line;

  struct Phone {
    std::shared_ptr<net::WebSocketPeer> peer;
    std::string token;
    std::map<std::uint64_t, std::string> held{};  // by input: the newest values that came too fast
  };

  void receive(const Parcel& parcel);
  void send_held(std::uint64_t number, Phone& phone);
  void send(char kind, std::uint64_t line, std::string_view body = {}) {
    broker_.send(subject_, {kind, name_, line, body});
  }

  const std::string name_;
  const std::string subject_;
  const double rate_;
  std::atomic<std::size_t> members_{0};
  std::mutex mutex_;  // also keeps a roll in order with the opens and closes
  std::map<std::uint64_t, Phone> phones_;
  Broker broker_;
};

}  // namespace runnel::audience
