#include "clients/cli/connection.hpp"

#include <poll.h>

#include <array>
#include <deque>
#include <utility>  // before Asio, which forgets it

#include <boost/asio/connect.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/stream.hpp>

namespace runnel::cli {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace websocket = beast::websocket;
using asio::ip::tcp;
using boost::system::error_code;

constexpr std::chrono::seconds kTimeToConnect{5};
constexpr std::chrono::seconds kLongestSilence{15};

}  // namespace

class Connection::Socket {
 public:
  explicit Socket(Address address) : address_(std::move(address)) {}

  void connect() {
    error_code error;
    const auto found =
        tcp::resolver(context_).resolve(address_.host, std::to_string(address_.port), {}, error);
    if (error) throw ConnectionError("cannot find the host \"" + address_.host + "\": " + error.message());
    asio::async_connect(stream_.next_layer(), found, [this](error_code result, auto) { outcome_ = result; });
    error = await_outcome();
    if (error == asio::error::connection_refused) {
      throw NoDaemon("there is no daemon at " + address_.text() +
                     "; start runneld, or name one with --server");
    }
    if (error) throw ConnectionError("cannot reach " + daemon() + ": " + error.message());
    stream_.next_layer().set_option(tcp::no_delay(true));
  }

  void shake_hands(const std::string& token) {
    stream_.set_option(websocket::stream_base::decorator([token](websocket::request_type& request) {
      if (!token.empty()) request.set(beast::http::field::authorization, "Bearer " + token);
    }));
    stream_.async_handshake(response_, address_.text(), "/rpc",
                            [this](error_code error) { outcome_ = error; });
    if (const error_code error = await_outcome()) throw ConnectionError(explain_refusal(error, token));
    stream_.set_option(websocket::stream_base::timeout{kTimeToConnect, kLongestSilence, true});
    stream_.read_message_max(0);
    stream_.auto_fragment(false);
    read();
  }

  void send(std::string message) {
    unsent_.push_back(std::move(message));
    if (unsent_.size() == 1) write();
  }

  std::optional<std::string> receive(std::chrono::milliseconds patience, int input) {
    context_.poll();
    if (unread_.empty() && !failure_) {
      const auto events = static_cast<short>(unsent_.empty() ? POLLIN : POLLIN | POLLOUT);
      std::array<pollfd, 2> awaited{{{stream_.next_layer().native_handle(), events, 0}, {input, POLLIN, 0}}};
      poll(awaited.data(), awaited.size(), static_cast<int>(patience.count()));
      context_.poll();
    }
    if (unread_.empty() && failure_) throw ConnectionError(explain_failure());
    if (unread_.empty()) return std::nullopt;
    std::string message = std::move(unread_.front());
    unread_.pop_front();
    return message;
  }

 private:
  std::string daemon() const { return "the daemon at " + address_.text(); }

  error_code await_outcome() {
    context_.run_for(kTimeToConnect);
    context_.restart();
    return std::exchange(outcome_, asio::error::timed_out);
  }

  std::string explain_refusal(error_code error, const std::string& token) const {
    if (error == asio::error::timed_out) return daemon() + " does not answer";
    if (response_.result() == beast::http::status::unauthorized) {
      return daemon() +
             (token.empty() ? " needs a token: give --token, or set RUNNEL_TOKEN" : " refused the token");
    }
    if (error != websocket::error::upgrade_declined) {
      return "what listens at " + address_.text() + " does not answer as runneld does: " + error.message();
    }
    return address_.text() + " refused the connection with HTTP status " +
           std::to_string(response_.result_int()) + ": " +
           response_.body().substr(0, std::min<std::size_t>(300, response_.body().find('\n')));
  }

  std::string explain_failure() const {
    if (failure_ == beast::error::timeout) return daemon() + " has stopped answering";
    const websocket::close_reason& why = stream_.reason();
    if (why.code == websocket::close_code::too_big) return "the request is past the daemon's --max-message";
    return daemon() + " has gone away" + (why.reason.empty() ? "" : std::string(": ") + why.reason.c_str());
  }

  // NOLINTBEGIN(misc-no-recursion): each handler starts the next operation and returns.
  void read() {
    stream_.async_read(incoming_, [this](error_code error, std::size_t size) {
      failure_ = error;
      if (error) return;
      unread_.emplace_back(static_cast<const char*>(incoming_.data().data()), size);
      incoming_.clear();
      read();
    });
  }

  /// A broken connection is noticed by the read, which may first get the daemon's reason.
  void write() {
    stream_.async_write(asio::buffer(unsent_.front()), [this](error_code /*error*/, std::size_t /*size*/) {
      unsent_.pop_front();
      if (!unsent_.empty()) write();
    });
  }
  // NOLINTEND(misc-no-recursion)

  Address address_;
  asio::io_context context_{1};
  websocket::stream<tcp::socket, false> stream_{context_};
  websocket::response_type response_;
  beast::flat_buffer incoming_;
  std::deque<std::string> unread_;
  std::deque<std::string> unsent_;
  error_code outcome_ = asio::error::timed_out;
  error_code failure_;
};

Connection::Connection(const Address& address, const std::string& token)
    : socket_(std::make_unique<Socket>(address)) {
  socket_->connect();
  socket_->shake_hands(token);
}

Connection::~Connection() = default;

void Connection::send(std::string message) { socket_->send(std::move(message)); }

std::optional<std::string> Connection::receive(std::chrono::milliseconds patience, int input) {
  return socket_->receive(patience, input);
}

}  // namespace runnel::cli
