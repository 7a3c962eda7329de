#include "server/net/control_site.hpp"

#include <strings.h>

#include "protocol/rpc.hpp"
#include "server/net/metrics.hpp"

namespace runnel::net {
namespace {

using protocol::Code;
using protocol::Outcome;

constexpr const char* kJson = "application/json";

/// A request without an id may not be answered, but its mistake should show somewhere.
void log_unanswerable(Handler& handler, const protocol::RpcEnvelope& envelope,
                      const std::vector<Outcome>& outcomes) {
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    if (envelope.ids[i] || !outcomes[i].failure) continue;
    return handler.warn("a request without an id failed: " +
                        to_string(protocol::explain(outcomes[i].failure)));
  }
}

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
      if (sender.write_notification || request.failure || request.method != "subscribe") continue;
      request.failure =
          std::make_exception_ptr(Error("a POST cannot be sent notifications; subscribe on a WebSocket"));
    }
    handler.handle(std::move(message.requests), std::move(sender),
                   [&log = handler, envelope = std::move(message.envelope),
                    answer](const std::vector<Outcome>& outcomes) {
                     log_unanswerable(log, envelope, outcomes);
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
    if (request.path == "/metrics") return screen_metrics(request);
    if (request.path != "/rpc")
      return refuse(request, 404,
                    "there is nothing here; Runnel takes JSON-RPC at /rpc, and shows its console at /");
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
    if (request.path == "/metrics") return serve_metrics(std::move(peer), std::move(respond));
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
  std::optional<HttpResponse> screen_metrics(const HttpRequest& request) {
    if (const auto refusal = access_.check_token(request))
      return refuse(request, refusal->status, refusal->cause);
    if (request.method == "GET" && !request.upgrade) return std::nullopt;
    return HttpResponse{405, kJson, refusal_text("/metrics takes a GET") + "\n", {{"Allow", "GET"}}};
  }

  void serve_metrics(std::shared_ptr<Peer> peer, Respond respond) const {
    std::vector<protocol::Request> status(1);
    status[0].method = "status";
    desk_.handler.handle(std::move(status), {std::move(peer), nullptr},
                         [respond = std::move(respond)](const std::vector<Outcome>& outcomes) {
                           if (outcomes[0].failure) return respond({.status = 503});
                           respond({200, kMetricsType, write_metrics(outcomes[0].result), {}});
                         });
  }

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

}  // namespace

std::shared_ptr<Site> make_control_site(Handler& handler, const Access& access,
                                        const protocol::RequestLimits& limits, std::size_t message_bytes) {
  return std::make_shared<ControlSite>(RpcDesk{handler, limits, message_bytes}, access);
}

}  // namespace runnel::net
