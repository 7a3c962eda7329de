#include "server/world/websocket_client.hpp"

#include <utility>
// Asio needs <utility> first.
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket.hpp>
#include <deque>

#include "server/world/socket.hpp"
#include "shared/error.hpp"

namespace runnel::world {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace websocket = beast::websocket;
using asio::ip::tcp;

constexpr std::size_t kLongestMessage = std::size_t{16} << 20U;
constexpr std::size_t kMostUnsent = 1024;
constexpr std::chrono::seconds kTimeUntilDead{20};
constexpr std::chrono::milliseconds kTimeToClose{200};

struct Url {
  explicit Url(std::string_view text) {
    constexpr std::string_view kScheme = "ws://";
    if (text.starts_with("wss://"))
      throw Error("wss:// is not supported; reach it through a local TLS proxy");
    if (!text.starts_with(kScheme) || std::ranges::any_of(text, [](unsigned char c) { return c <= ' '; }))
      throw Error("expected a URL such as ws://localhost:9002/, without spaces");
    text = text.substr(kScheme.size(), text.find('#') - kScheme.size());
    authority = text.substr(0, text.find_first_of("/?"));
    target = text.substr(authority.size());
    if (!target.starts_with('/')) target.insert(0, "/");
    const bool has_port = authority.find(':') != std::string::npos && !authority.ends_with(']');
    peer = HostPort::parse(has_port ? authority : authority + ":80");
  }

  std::string authority;
  std::string target;
  HostPort peer;
};

}  // namespace

struct WebSocketClient::State {
  void read() {
    stream.async_read(buffer, [this](beast::error_code failure, std::size_t size) {
      if (failure) return end(failure);
      if (receive != nullptr) (*receive)({static_cast<const char*>(buffer.data().data()), size});
      buffer.clear();
      read();
    });
  }

  void write() {
    stream.async_write(asio::buffer(unsent.front()), [this](beast::error_code failure, std::size_t /*size*/) {
      if (failure) return end(failure);
      unsent.pop_front();
      if (!unsent.empty()) write();
    });
  }

  void end(beast::error_code failure) {
    if (!error) error = failure;
  }

  asio::io_context context{1};
  websocket::stream<tcp::socket, false> stream{context};
  beast::flat_buffer buffer;
  std::deque<std::string> unsent;
  const std::function<void(std::string_view)>* receive = nullptr;
  beast::error_code error;
};

WebSocketClient::WebSocketClient(const Permissions& permissions, std::string_view url)
    : state_(std::make_unique<State>()) {
  const Url parts(url);
  Socket socket = Socket::connect(permissions, parts.peer, SOCK_STREAM);
  auto& stream = state_->stream;
  stream.next_layer().assign(tcp::v4(), socket.release());
  stream.next_layer().set_option(tcp::no_delay(true));
  stream.set_option(websocket::stream_base::timeout{kTimeToConnect, kTimeUntilDead, true});
  stream.read_message_max(kLongestMessage);
  bool answered = false;
  websocket::response_type response;
  stream.async_handshake(response, parts.authority, parts.target, [&](beast::error_code failure) {
    state_->end(failure);
    answered = true;
  });
  while (!answered) state_->context.run_one();
  if (state_->error == websocket::error::upgrade_declined)
    throw Error("the peer refused a WebSocket, with HTTP status " + std::to_string(response.result_int()));
  if (state_->error) throw Error("cannot open a WebSocket: " + state_->error.message());
  state_->context.restart();
  state_->read();
}

WebSocketClient::~WebSocketClient() {
  if (state_->error) return;
  state_->receive = nullptr;
  const auto deadline = std::chrono::steady_clock::now() + kTimeToClose;
  while (!state_->unsent.empty() && state_->context.run_one_until(deadline) > 0) {
  }
  state_->stream.async_close(websocket::close_code::normal,
                             [this](beast::error_code) { state_->context.stop(); });
  state_->context.run_until(deadline);
}

bool WebSocketClient::send(std::string text) {
  if (state_->unsent.size() == kMostUnsent) return false;
  state_->unsent.push_back(std::move(text));
  if (state_->unsent.size() == 1) state_->write();
  return true;
}

bool WebSocketClient::turn(std::chrono::milliseconds duration,
                           const std::function<void(std::string_view)>& receive) {
  state_->receive = &receive;
  state_->context.run_for(duration);
  if (!state_->error) return true;
  if (state_->error == websocket::error::closed) return false;
  throw Error("the connection was lost: " + state_->error.message());
}

}  // namespace runnel::world
