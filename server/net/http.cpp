#include "server/net/websocket.hpp"

#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/websocket/rfc6455.hpp>

namespace runnel::net {
namespace {

namespace http = boost::beast::http;

constexpr std::uint32_t kHeaderBytes = 32 << 10;
constexpr std::size_t kEndlessBacklogBytes = 512 << 10;
constexpr std::size_t kReadBytes = 64 << 10;

HttpRequest summarise(const Handshake& message) {
  const std::string target(message.target());
  const std::size_t mark = target.find('?');
  return {.method = std::string(message.method_string()),
          .path = target.substr(0, mark),
          .query = mark == std::string::npos ? "" : target.substr(mark + 1),
          .host = std::string(message[http::field::host]),
          .origin = std::string(message[http::field::origin]),
          .authorization = std::string(message[http::field::authorization]),
          .content_type = std::string(message[http::field::content_type]),
          .upgrade = boost::beast::websocket::is_upgrade(message),
          .body = {}};
}

std::string serialise(const HttpResponse& response, bool keep_alive, bool with_body) {
  std::string text = "HTTP/1.1 " + std::to_string(response.status) + " " +
                     std::string(http::obsolete_reason(http::int_to_status(response.status))) + "\r\n";
  const auto add = [&text](const std::string& name, const std::string& value) {
    text += name + ": " + value.substr(0, value.find_first_of("\r\n")) + "\r\n";
  };
  for (const auto& [name, value] : response.headers) add(name, value);
  if (!response.content_type.empty()) add("Content-Type", response.content_type);
  if (response.status != 204 && !response.endless)
    add("Content-Length", std::to_string(response.body.size()));
  add("X-Content-Type-Options", "nosniff");
  add("Connection", keep_alive ? "keep-alive" : "close");
  text += "\r\n";
  if (with_body) text += response.body;
  return text;
}

/// One connection, with one request at a time.
class HttpSession : public Peer, public std::enable_shared_from_this<HttpSession> {
 public:
  HttpSession(TcpSocket socket, Seat seat, std::shared_ptr<Site> site, const Limits& limits)
      : executor_(socket.get_executor()),
        socket_(std::move(socket)),
        seat_(std::move(seat)),
        timer_(executor_),
        site_(std::move(site)),
        limits_(limits) {}

  bool connected() const override { return connected_; }

  /// Goes nowhere, unless an endless response has begun.
  void send(std::string message) override {
    asio::post(executor_, [self = shared_from_this(), message = std::move(message)]() mutable {
      if (self->endless_ && self->connected_) self->pour(std::move(message));
    });
  }

  void read_header() {
    request_ = {};
    parser_.emplace();
    parser_->header_limit(kHeaderBytes);
    parser_->body_limit(UINT64_MAX);  // until the site has seen the header
    if (!seat_) return refuse(503, past_connection_limit(limits_.connections));
    read();
  }

 private:
  using Step = void (HttpSession::*)();

  void read() {
    watch();
    http::async_read_some(socket_, buffer_, *parser_,
                          [self = shared_from_this()](ErrorCode error, std::size_t /*size*/) {
                            if (error) return self->fail(error);
                            self->request_.method.empty() ? self->screen() : self->read_body();
                          });
  }

  void screen() {
    request_ = summarise(parser_->get());
    if (const auto response = site_->screen(request_)) return respond(*response);
    if (request_.upgrade) {
      timer_.cancel();
      return serve_websocket(std::move(socket_), std::move(seat_), parser_->get(), request_, site_, limits_);
    }
    if (parser_->content_length().value_or(0) > limits_.message_bytes) return fail(http::error::body_limit);
    parser_->body_limit(limits_.message_bytes);
    if (!boost::beast::iequals(parser_->get()[http::field::expect], "100-continue")) return read_body();
    write("HTTP/1.1 100 Continue\r\n\r\n", &HttpSession::read_body);
  }

  void read_body() {
    if (!parser_->is_done()) {
      buffer_.reserve(kReadBytes);  // Beast reads no more at a time than there is room for
      return read();
    }
    timer_.cancel();
    request_.body = std::move(parser_->get().body());
    site_->serve(request_, shared_from_this(), [self = shared_from_this()](HttpResponse response) {
      asio::post(self->executor_, [self, response = std::move(response)] { self->respond(response); });
    });
    std::string().swap(request_.body);
  }

  void fail(ErrorCode error) {
    if (error == http::error::body_limit) return refuse(413, past_message_limit(limits_.message_bytes));
    if (error == http::error::header_limit) {
      return refuse(431, "the header is past the limit of " + std::to_string(kHeaderBytes) + " bytes");
    }
    const bool malformed = error.category() == make_error_code(http::error::bad_method).category();
    if (!malformed || error == http::error::end_of_stream) return end();
    refuse(400, "broken HTTP: " + error.message() + " (this port takes plain HTTP and WebSocket)");
  }

  void refuse(unsigned status, const std::string& cause) { respond(site_->refuse(request_, status, cause)); }

  void pour(std::string bytes) {
    if (unsent_.size() > kEndlessBacklogBytes) return end();
    unsent_ += bytes;
    if (output_.empty()) pour_unsent();
  }

  void pour_unsent() {
    if (!unsent_.empty()) write(std::exchange(unsent_, {}), &HttpSession::pour_unsent);
  }

  void respond(const HttpResponse& response) {
    endless_ = response.endless && request_.method != "HEAD";
    if (endless_) return pour(serialise(response, false, true));
    const bool keep_alive = parser_->is_done() && parser_->keep_alive();
    write(serialise(response, keep_alive, request_.method != "HEAD"),
          keep_alive ? &HttpSession::read_header : &HttpSession::linger);
  }

  void write(std::string text, Step next) {
    watch();
    output_ = std::move(text);
    asio::async_write(socket_, asio::buffer(output_),
                      [self = shared_from_this(), next](ErrorCode error, std::size_t /*size*/) {
                        if (error) return self->end();
                        std::string().swap(self->output_);
                        ((*self).*next)();
                      });
  }

  /// Closing with input unread would reset the connection, and the peer would lose the refusal.
  void linger() {
    ErrorCode ignored;
    socket_.shutdown(TcpSocket::shutdown_send, ignored);
    buffer_.clear();
    socket_.async_read_some(buffer_.prepare(kReadBytes),
                            [self = shared_from_this()](ErrorCode error, std::size_t /*size*/) {
                              error ? self->end() : self->linger();
                            });
  }

  void watch() {
    timer_.expires_after(limits_.patience);
    timer_.async_wait([self = shared_from_this()](ErrorCode cancelled) {
      if (!cancelled) self->end();
    });
  }

  void end() {
    connected_ = false;
    ErrorCode ignored;
    socket_.close(ignored);
    timer_.cancel();
    seat_.reset();
  }

  const Executor executor_;
  std::atomic<bool> connected_{true};

  // The network thread owns the rest.
  TcpSocket socket_;
  Seat seat_;
  asio::steady_timer timer_;
  std::shared_ptr<Site> site_;
  Limits limits_;
  boost::beast::flat_buffer buffer_;
  std::optional<http::request_parser<http::string_body>> parser_;
  HttpRequest request_;  // without a method until the header has been read
  std::string output_;
  bool endless_ = false;
  std::string unsent_;  // of an endless response, behind `output_`
};

}  // namespace

void serve_http(TcpSocket socket, Seat seat, std::shared_ptr<Site> site, const Limits& limits) {
  std::make_shared<HttpSession>(std::move(socket), std::move(seat), std::move(site), limits)->read_header();
}

}  // namespace runnel::net
