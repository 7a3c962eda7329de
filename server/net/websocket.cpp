#include "server/net/websocket.hpp"

#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/stream.hpp>

namespace runnel::net {
namespace {

namespace websocket = boost::beast::websocket;

constexpr std::size_t kKeptBufferBytes = 64 << 10;
constexpr std::size_t kReadBytes = 256 << 10;  // Beast would make room for whatever length a frame claims
constexpr std::size_t kKeyDigits = 24;         // 16 bytes in base64

class WebSocketSession : public WebSocketPeer, public std::enable_shared_from_this<WebSocketSession> {
 public:
  WebSocketSession(TcpSocket socket, Seat seat, const Limits& limits)
      : executor_(socket.get_executor()),
        stream_(std::move(socket)),
        seat_(std::move(seat)),
        outbox_(limits.backlog_bytes),
        message_bytes_(limits.message_bytes) {
    // A blocking client answers no pings between its calls, so silence is no fault.
    stream_.set_option(
        websocket::stream_base::timeout{limits.patience, websocket::stream_base::none(), false});
    if (limits.heartbeat.count() > 0)
      stream_.set_option(websocket::stream_base::timeout{limits.patience, limits.heartbeat, true});
    stream_.read_message_max(0);  // Beast would close without saying which limit was passed
    stream_.auto_fragment(false);
  }

  void accept(Handshake handshake, HttpRequest request, std::shared_ptr<Site> site) {
    // Beast lets a short key pass, but not a missing one.
    constexpr auto kKey = boost::beast::http::field::sec_websocket_key;
    if (handshake[kKey].size() != kKeyDigits) handshake.erase(kKey);
    stream_.async_accept(handshake, [self = shared_from_this(), request = std::move(request),
                                     site = std::move(site)](ErrorCode error) {
      if (error) return;
      self->conversation_ = site->open(request, self);
      self->read(Reading(self.get(), [self](WebSocketSession* /*same*/) { self->end(); }));
    });
  }

  bool connected() const override { return connected_; }
  void send(std::string message) override { post({std::move(message), false}); }
  void send_binary(std::string message) override { post({std::move(message), true}); }

  void close() override {
    asio::post(executor_, [self = shared_from_this()] {
      if (!std::exchange(self->closing_, true) && self->connected_ && self->outbox_.size() == 0)
        self->write();
    });
  }

 private:
  /// Ends the session when the chain of reads lets go of it: by an error, an exception or the loop's end.
  using Reading = std::shared_ptr<WebSocketSession>;

  void read(Reading reading) {
    stream_.async_read_some(buffer_, kReadBytes,
                            [reading = std::move(reading)](ErrorCode error, std::size_t /*size*/) {
                              if (error) return;
                              reading->take_part();
                              reading->read(reading);
                            });
  }

  void take_part() {
    if (!discarding_ && buffer_.size() > message_bytes_) {
      discarding_ = true;
      conversation_->receive_too_much();
    }
    const bool whole = stream_.is_message_done();
    if (whole && !discarding_ && !closing_) {
      conversation_->receive({static_cast<const char*>(buffer_.data().data()), buffer_.size()},
                             stream_.got_binary());
    }
    if (whole || discarding_) buffer_.clear();
    if (!whole) return;
    discarding_ = false;
    if (buffer_.capacity() > kKeptBufferBytes) buffer_.shrink_to_fit();
  }

  void post(Outbox::Message message) {
    if (!connected_) return;
    asio::post(executor_, [self = shared_from_this(), message = std::move(message)]() mutable {
      if (!self->connected_ || self->closing_) return;
      if (!self->outbox_.push(std::move(message))) return self->disconnect();
      if (self->outbox_.size() == 1) self->write();
    });
  }

  void write() {
    if (outbox_.size() == 0) {
      if (closing_)
        stream_.async_close(websocket::close_code::normal, [self = shared_from_this()](ErrorCode) {});
      return;
    }
    stream_.binary(outbox_.front().binary);
    stream_.async_write(asio::buffer(outbox_.front().bytes),
                        [self = shared_from_this()](ErrorCode error, std::size_t /*size*/) {
                          // What the peer sent before it left is still to be read.
                          if (error) return self->connected_.store(false);
                          self->outbox_.pop();
                          self->write();
                        });
  }

  void disconnect() {
    connected_ = false;
    ErrorCode ignored;
    stream_.next_layer().close(ignored);
  }

  void end() {
    disconnect();
    seat_.reset();
    conversation_.reset();
  }

  const Executor executor_;
  std::atomic<bool> connected_{true};

  // The network thread owns the rest.
  websocket::stream<TcpSocket, false> stream_;
  Seat seat_;
  boost::beast::flat_buffer buffer_;
  Outbox outbox_;
  std::unique_ptr<Conversation> conversation_;
  std::size_t message_bytes_;
  bool discarding_ = false;
  bool closing_ = false;
};

}  // namespace

void serve_websocket(TcpSocket socket, Seat seat, const Handshake& handshake, HttpRequest request,
                     std::shared_ptr<Site> site, const Limits& limits) {
  std::make_shared<WebSocketSession>(std::move(socket), std::move(seat), limits)
      ->accept(handshake, std::move(request), std::move(site));
}

}  // namespace runnel::net
