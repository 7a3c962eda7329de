#include "server/net/control_sink.hpp"

#include <set>

#include "protocol/osc.hpp"

namespace runnel::net {
namespace {

using protocol::Code;
using protocol::Outcome;

constexpr std::size_t kMostSendersLogged = 100;

class ControlSink : public PacketSink {
 public:
  ControlSink(Handler& handler, Access access, const protocol::RequestLimits& limits)
      : handler_(handler), access_(std::move(access)), limits_(limits) {}

  /// A stranger gets no reply, since the address on a datagram may be someone else's.
  bool admits(const std::string& sender) override {
    if (access_.allows_osc(sender)) return true;
    if (ignored_.size() < kMostSendersLogged && ignored_.insert(sender).second) {
      handler_.warn("ignoring OSC from " + sender + "; to let it in, add --allow-osc " + sender);
    }
    return false;
  }

  void receive(std::string_view packet, std::shared_ptr<Peer> peer, std::size_t largest_reply) override {
    std::vector<protocol::Request> requests;
    try {
      requests = protocol::read_osc(packet, limits_);
    } catch (const Error& error) {
      return refuse(*peer, error.what());
    }
    if (requests.empty()) return;
    std::vector<std::string> methods(requests.size());
    std::ranges::transform(requests, methods.begin(), &protocol::Request::method);
    handler_.handle(
        std::move(requests), {peer, protocol::write_osc_notification, largest_reply != SIZE_MAX},
        [this, peer, methods = std::move(methods), largest_reply](const std::vector<Outcome>& outcomes) {
          log_first_failure(outcomes);
          for (std::size_t i = 0; i < outcomes.size(); ++i) {
            peer->send(protocol::write_osc_reply(methods[i], outcomes[i], largest_reply));
          }
        });
  }

  void refuse(Peer& peer, const std::string& cause) override {
    log(cause);
    peer.send(protocol::write_osc_error("", {Code::kParseError, cause, {}}));
  }

 private:
  void log_first_failure(const std::vector<Outcome>& outcomes) {
    const auto failed =
        std::ranges::find_if(outcomes, [](const Outcome& one) { return one.failure != nullptr; });
    if (failed != outcomes.end()) log(to_string(protocol::explain(failed->failure)));
  }

  /// Most OSC senders never read a reply. A fader repeats its mistake, so a repeat is not logged. Any thread.
  void log(const std::string& cause) {
    const std::size_t hash = std::hash<std::string>()(cause);
    if (last_logged_.exchange(hash) != hash) handler_.warn("OSC: " + cause);
  }

  Handler& handler_;
  Access access_;
  protocol::RequestLimits limits_;
  std::set<std::string> ignored_;
  std::atomic<std::size_t> last_logged_{0};
};

}  // namespace

std::shared_ptr<PacketSink> make_control_sink(Handler& handler, const Access& access,
                                              const protocol::RequestLimits& limits) {
  return std::make_shared<ControlSink>(handler, access, limits);
}

}  // namespace runnel::net
