// WebSocket peers, of which another daemon is one.
#include <fmt/core.h>

#include <boost/beast/core/detail/base64.hpp>

#include "server/world/element.hpp"
#include "server/world/endpoint.hpp"
#include "server/world/kinds.hpp"
#include "server/world/websocket_client.hpp"
#include "shared/error.hpp"

namespace runnel::world {
namespace {

class WebSocket final : public Endpoint {
 public:
  explicit WebSocket(const Request& request)
      : Endpoint(request.world, "WebSocket " + request.where()),
        client_(world_.permissions(), request.where()) {}

 private:
  void send(Line& line, const Json& message, double /*time*/) override {
    if (!client_.send(message.is_string() ? message.get<std::string>() : message.dump())) ++line.lost;
  }

  void turn(std::chrono::milliseconds most) override {
    const bool open = client_.turn(most, [&](std::string_view message) {
      if (!pass_on_greetings()) return greetings_.push_back(std::string(message));
      deliver_bytes(message);
    });
    pass_on_greetings();
    if (!open) finish();
  }

  /// A piece may open its output before its input, and what the peer says in between must not be lost.
  /// False while it is still being kept.
  bool pass_on_greetings() {
    constexpr double kSecondsKept = 5;
    constexpr std::size_t kMostKept = 16;
    bool heard = time_of_day() - opened_ > kSecondsKept || greetings_.size() == kMostKept;
    for_listeners([&](Line& /*line*/) { heard = true; });
    if (!heard) return false;
    for (const std::string& message : std::exchange(greetings_, {})) deliver_bytes(message);
    return true;
  }

  double opened_ = time_of_day();
  std::vector<std::string> greetings_;
  WebSocketClient client_;
};

/// Asks by the `relay` method, and passes on the "sound" notifications.
class RemoteSlot final : public Endpoint {
 public:
  explicit RemoteSlot(const Request& request)
      : Endpoint(request.world, request.line.name_text),
        client_(world_.permissions(), url_of(request.where())) {
    const Json params{{"slot", valid_text(request.line.address.detail)}};
    client_.send(Json{{"jsonrpc", "2.0"}, {"id", 1}, {"method", "relay"}, {"params", params}}.dump());
    check(await_reply());
  }

 private:
  static std::string url_of(const std::string& where) {
    return where.find("://") != std::string::npos ? where : "ws://" + HostPort::parse(where).text() + "/rpc";
  }

  Json await_reply() {
    constexpr std::chrono::milliseconds kTurn{2};
    constexpr double kSecondsToAnswer = 5;
    Json reply;
    const auto hear = [&](std::string_view text) {
      Json message = Json::parse(text, nullptr, false);
      if (message.contains("id")) reply = std::move(message);
    };
    for (const double start = time_of_day(); reply.is_null();) {
      if (!client_.turn(kTurn, hear) || time_of_day() - start > kSecondsToAnswer)
        throw Error("no daemon answered");
    }
    return reply;
  }

  void check(const Json& reply) const {
    if (reply.contains("error")) throw Error(reply["error"].value("message", "it refused"));
    const int rate = reply.at("result").at("rate");
    if (rate != world_.format().rate)
      throw Error(fmt::format("it runs at {} Hz, and this daemon at {}; give both one --rate", rate,
                              world_.format().rate));
  }

  void turn(std::chrono::milliseconds /*most*/) override {
    if (!client_.turn(std::chrono::milliseconds(10), [&](std::string_view text) { hear(Json::parse(text)); }))
      throw Error("the daemon has gone");
  }

  void hear(const Json& message) {
    namespace base64 = boost::beast::detail::base64;
    constexpr std::size_t kFramesInAnElement = 128;
    if (!message.contains("method") || message["method"] != "sound") return;
    const auto& text = message.at("params").at("data").get_ref<const std::string&>();
    const auto channels = std::clamp<std::size_t>(message["params"].at("channels"), 1, 64);
    std::string bytes(text.size(), '\0');
    bytes.resize(base64::decode(bytes.data(), text.data(), text.size()).first);
    const std::size_t stride = kFramesInAnElement * channels * sizeof(float);
    for (std::size_t at = 0; at < bytes.size(); at += stride)
      for_listeners(
          [&](Line& line) { deliver(line, [&] { return Json{channels, bytes.substr(at, stride)}; }); });
  }

  WebSocketClient client_;
};

}  // namespace

void open_websocket(const Request& request) {
  request.world.join(request.line.shared_from_this(), request.where(),
                     [&] { return std::make_shared<WebSocket>(request); });
}

void open_remote(const Request& request) {
  request.world.join(request.line.shared_from_this(),
                     fmt::format("remote {} {}", request.where(), request.line.address.detail),
                     [&] { return std::make_shared<RemoteSlot>(request); });
}

}  // namespace runnel::world
