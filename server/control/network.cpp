#include "server/control/network.hpp"

#include <sys/resource.h>

#include <cstdlib>

#include "server/control/call.hpp"
#include "server/control/dirt_port.hpp"
#include "server/control/log.hpp"
#include "server/control/service.hpp"
#include "server/net/server.hpp"
#include "shared/url_secrets.hpp"

namespace runnel::control {
namespace {

using nlohmann::json;

/// It may be kept for long, as by `clock` and `subscribe`, so it does not keep a connection open.
class RemoteCaller : public Caller {
 public:
  explicit RemoteCaller(net::Sender sender)
      : id_(sender.peer->id()), peer_(sender.peer), sender_(std::move(sender)) {
    if (!sender_.by_datagram) sender_.peer.reset();
  }

  std::uint64_t id() const override { return id_; }

  bool connected() const override {
    const auto peer = peer_.lock();
    return peer && peer->connected();
  }

  void notify(const std::string& method, const json& params) override {
    const auto peer = peer_.lock();
    if (peer && sender_.write_notification) peer->send(sender_.write_notification(method, params));
  }

 private:
  std::uint64_t id_;
  std::weak_ptr<net::Peer> peer_;
  net::Sender sender_;
};

class ServiceHandler : public net::Handler {
 public:
  explicit ServiceHandler(Service& service) : service_(service) {}

  void handle(std::vector<protocol::Request> requests, net::Sender sender, Reply reply) override {
    const auto caller = std::make_shared<RemoteCaller>(std::move(sender));
    std::vector<Call> calls;
    calls.reserve(requests.size());
    for (protocol::Request& request : requests) {
      calls.push_back({.method = std::move(request.method),
                       .params = std::move(request.params),
                       .tree = std::move(request.tree),
                       .time = request.time,
                       .failure = request.failure,
                       .caller = caller});
    }
    service_.submit(std::move(calls),
                    [reply = std::move(reply)](std::vector<json> results,
                                               const std::vector<std::exception_ptr>& failures) {
                      std::vector<protocol::Outcome> outcomes;
                      outcomes.reserve(results.size());
                      for (std::size_t i = 0; i < results.size(); ++i)
                        outcomes.push_back({std::move(results[i]), failures[i]});
                      reply(outcomes);
                    });
  }

  void warn(const std::string& message) override { log_warning(message); }

 private:
  Service& service_;
};

/// With the usual 1,024 descriptors, connections would use up those that sound files need.
void allow_all_descriptors() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

/// In a build folder as in an installation, it lies in share/ beside bin/.
std::filesystem::path console_page() {
  std::error_code ignored;
  const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", ignored);
  return program.parent_path().parent_path() / "share/runnel/console.html";
}

}  // namespace

struct Network::State {
  net::ServerOptions options;
  std::optional<ServiceHandler> handler;
  std::optional<net::Server> server;
  std::optional<int> dirt_port;
  std::optional<DirtPort> dirt;
};

Network::Network() : state_(std::make_unique<State>()) {}
Network::~Network() = default;

void Network::add_flags(CommandLine& line) {
  net::ServerOptions& options = state_->options;
  line.number("--port N", options.port, 0, 65534,
              "WebSocket, HTTP and OSC on UDP; OSC on TCP takes the next. 0 picks free ports");
  line.number("--dirt PORT", state_->dirt_port, 0, 65535,
              "Take /dirt/play there in SuperDirt's place; Tidal sends to 57120");
  line.text("--host ADDRESS", options.host, "Where to listen; beyond loopback it needs a token");
  line.text("--token TOKEN", options.access.token,
            "What HTTP and WebSocket clients must show (default: RUNNEL_TOKEN)");
  line.texts("--allow-osc ADDRESS", options.access.osc_senders,
             "An address or network that may send OSC (default: localhost)");
  line.texts("--allow-origin URL", options.access.origins, "A site whose pages may drive the daemon");
  line.texts("--allow-host NAME", options.access.hosts, "Another name by which clients reach the daemon");
  line.number("--broadcast PORT", options.broadcast_port, 0, 65535,
              "Let anyone listen to the output at /listen.wav on this port, without the token");
  line.text("--broadcast-host ADDRESS", options.broadcast_host, "Where --broadcast listens");
  line.number("--max-connections N", options.limits.connections, 1, 1e6,
              "Connections to one port and address");
  line.number("--max-batch N", options.requests.batch, 1, 1e9, "Requests in a batch or bundle");
  line.mebibytes("--max-backlog", options.limits.backlog_bytes,
                 "Unread messages, past which a client is dropped");
}

Network::Ports Network::start(Daemon& daemon, Service& service) {
  const PieceLimits& limits = daemon.options.piece;
  net::ServerOptions& options = state_->options;
  options.limits.message_bytes = limits.source_bytes;
  options.requests.tree = limits.tree;
  options.requests.commands = daemon.options.stage.commands;
  options.requests.check_room = [&service](std::size_t requests) { service.check_room(requests); };
  const char* token = std::getenv("RUNNEL_TOKEN");
  if (options.access.token.empty() && token != nullptr) options.access.token = token;
  treat_as_secret(options.access.token);
  options.console = {console_page(), daemon.workshop.rate(),
                     [&daemon](const std::shared_ptr<net::Peer>& peer) {
                       daemon.mailbox.post([&daemon, peer] { daemon.activity.add_listener(peer); });
                     }};
  allow_all_descriptors();
  const int port = state_->server.emplace(options, state_->handler.emplace(service)).port();
  const int dirt =
      state_->dirt_port ? state_->dirt.emplace(*state_->dirt_port, options, daemon, service).port() : 0;
  if (options.broadcast_port) {
    log_info("anyone may listen at http://" + options.broadcast_host + ":" +
             std::to_string(state_->server->broadcast_port()) + "/listen.wav");
  }
  return {.rpc = port, .osc_udp = port, .osc_tcp = port + 1, .dirt = dirt};
}

void Network::stop() {
  if (state_->server) state_->server->stop();
  if (state_->dirt) state_->dirt->stop();
}

std::string Network::host() const {
  const std::string& host = state_->options.host;
  return host.find(':') == std::string::npos || host.starts_with('[') ? host : "[" + host + "]";
}

}  // namespace runnel::control
