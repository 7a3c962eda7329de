#include "server/net/control_site.hpp"

#include <strings.h>

#include <set>

#include "protocol/osc.hpp"
#include "protocol/rpc.hpp"

namespace runnel::net {
namespace {

using protocol::Code;
using protocol::Outcome;

constexpr const char* kJson = "application/json";
constexpr std::size_t kMostSendersLogged = 100;

/// From the bytes of a JSON-RPC message to the bytes of its reply, which are none for a notification.
struct RpcDesk {
  Handler& handler;
  protocol::RequestLimits limits;
  std::size_t message_bytes;

  void ask(std::string_view bytes, Sender sender, const std::function<void(std::string)>& answer) const {
    protocol::RpcMessage message;
    try {
      message = protocol::read_rpc(bytes, limits);
    } catch (const std::exception&) {
      return answer(protocol::write_rpc_error(protocol::explain(std::current_exception())));
    }
    for (protocol::Request& request : message.requests) {
      if (sender.write_notification || request.method != "subscribe") continue;
      request.failure =
          std::make_exception_ptr(Error("a POST cannot be sent notifications; subscribe on a WebSocket"));
    }
    handler.handle(std::move(message.requests), std::move(sender),
                   [envelope = std::move(message.envelope), answer](const std::vector<Outcome>& outcomes) {
                     answer(protocol::write_rpc_reply(envelope, outcomes));
                   });
  }
};

std::string refusal_text(const std::string& cause) {
  return protocol::write_rpc_error({Code::kInvalidRequest, cause, {}});
}

class RpcConversation : public Conversation {
 public:
  RpcConversation(const RpcDesk& desk, std::shared_ptr<Peer> peer) : desk_(desk), peer_(std::move(peer)) {}

  void receive(std::string_view message, bool /*binary*/) override {
    desk_.ask(message, {peer_, protocol::write_rpc_notification}, [peer = peer_](std::string reply) {
      if (!reply.empty()) peer->send(std::move(reply));
    });
  }

  void receive_too_much() override { peer_->send(refusal_text(past_message_limit(desk_.message_bytes))); }

 private:
  RpcDesk desk_;
  std::shared_ptr<Peer> peer_;
};

bool is_json(const std::string& content_type) {
  return strcasecmp(content_type.substr(0, content_type.find_first_of("; ")).c_str(), kJson) == 0;
}

class ControlSite : public Site {
 public:
  ControlSite(const RpcDesk& desk, Access access) : desk_(desk), access_(std::move(access)) {}

  std::optional<HttpResponse> screen(const HttpRequest& request) override {
    if (const auto refusal = access_.check_host_and_origin(request)) {
      return refuse(request, refusal->status, refusal->cause);
    }
    if (request.path != "/rpc")
      return refuse(request, 404, "there is nothing here; Runnel takes JSON-RPC at /rpc");
    if (request.method == "OPTIONS") return preflight(request);  // a browser sends it without the token
    if (const auto refusal = access_.check_token(request))
      return refuse(request, refusal->status, refusal->cause);
    if (request.upgrade) return std::nullopt;
    if (request.method != "POST") return refuse(request, 405, "/rpc takes a POST or a WebSocket");
    if (is_json(request.content_type)) return std::nullopt;
    return refuse(request, 415,
                  "the Content-Type must be application/json; with curl, use --json in place of -d");
  }

  void serve(const HttpRequest& request, std::shared_ptr<Peer> peer, Respond respond) override {
    desk_.ask(
        request.body, {std::move(peer), nullptr},
        [blank = start_response(request, 204), respond = std::move(respond)](std::string reply) {
          respond(reply.empty() ? blank : HttpResponse{200, kJson, std::move(reply) + "\n", blank.headers});
        });
  }

  std::unique_ptr<Conversation> open(const HttpRequest& /*request*/,
                                     std::shared_ptr<WebSocketPeer> peer) override {
    return std::make_unique<RpcConversation>(desk_, std::move(peer));
  }

  HttpResponse refuse(const HttpRequest& request, unsigned status, const std::string& cause) override {
    HttpResponse response = start_response(request, status);
    response.content_type = kJson;
    response.body = refusal_text(cause) + "\n";
    if (status == 401) response.headers.emplace_back("WWW-Authenticate", "Bearer");
    if (status == 405) response.headers.emplace_back("Allow", "POST, OPTIONS");
    return response;
  }

 private:
  HttpResponse start_response(const HttpRequest& request, unsigned status) const {
    if (request.origin.empty() || !access_.allows_origin(request)) return {.status = status};
    return {.status = status,
            .headers = {{"Access-Control-Allow-Origin", request.origin}, {"Vary", "Origin"}}};
  }

  HttpResponse preflight(const HttpRequest& request) const {
    HttpResponse response = start_response(request, 204);
    response.headers.emplace_back("Access-Control-Allow-Methods", "POST");
    response.headers.emplace_back("Access-Control-Allow-Headers", "Authorization, Content-Type");
    return response;
  }

  RpcDesk desk_;
  Access access_;
};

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
        std::move(requests), {peer, protocol::write_osc_notification},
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
    if (failed == outcomes.end()) return;
    const protocol::Failure failure = protocol::explain(failed->failure);
    const std::string place = to_string(failure.place);
    log(place.empty() ? failure.cause : place + ": " + failure.cause);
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

std::shared_ptr<Site> make_control_site(Handler& handler, const Access& access,
                                        const protocol::RequestLimits& limits, std::size_t message_bytes) {
  return std::make_shared<ControlSite>(RpcDesk{handler, limits, message_bytes}, access);
}

std::shared_ptr<PacketSink> make_control_sink(Handler& handler, const Access& access,
                                              const protocol::RequestLimits& limits) {
  return std::make_shared<ControlSink>(handler, access, limits);
}

}  // namespace runnel::net
