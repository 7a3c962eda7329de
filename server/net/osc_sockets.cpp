#include "server/net/sockets.hpp"

#include <array>
#include <boost/asio/write.hpp>
#include <map>

#include "server/net/osc_framing.hpp"
#include "shared/error.hpp"

namespace runnel::net {
namespace {

using asio::ip::udp;
using Clock = std::chrono::steady_clock;

constexpr std::size_t kLargestDatagram = 65507;
constexpr std::chrono::minutes kSilenceUntilGone{10};

class OscConnection : public Peer, public std::enable_shared_from_this<OscConnection> {
 public:
  OscConnection(TcpSocket socket, Seat seat, std::shared_ptr<PacketSink> sink, const Limits& limits)
      : executor_(socket.get_executor()),
        socket_(std::move(socket)),
        seat_(std::move(seat)),
        sink_(std::move(sink)),
        limits_(limits),
        framing_(limits.message_bytes),
        outbox_(limits.backlog_bytes) {}

  bool connected() const override { return connected_; }

  void send(std::string message) override {
    asio::post(executor_, [self = shared_from_this(), message = std::move(message)] {
      if (!self->writable_) return;
      ErrorCode ignored;
      if (!self->outbox_.push({self->framing_.frame(message)})) {
        self->writable_ = false;
        self->socket_.close(ignored);
      } else if (self->outbox_.size() == 1) {
        self->write();
      }
    });
  }

  void read() {
    socket_.async_read_some(asio::buffer(input_),
                            [self = shared_from_this()](ErrorCode error, std::size_t size) {
                              if (self->connected_) self->take({self->input_.data(), size}, error.failed());
                              if (!error) return self->read();
                              self->connected_ = false;
                              self->seat_.reset();
                            });
  }

 private:
  /// After a refusal the input is read and thrown away: closing on it would cost the peer the reason.
  void take(std::string_view input, bool last) {
    try {
      while (const auto packet = framing_.next(input)) {
        if (!seat_) throw Error(past_connection_limit(limits_.connections));
        sink_->receive(*packet, shared_from_this(), SIZE_MAX);
      }
      if (last) framing_.finish();
    } catch (const Error& error) {
      refused_ = !last;
      connected_ = false;
      sink_->refuse(*this, error.what());
    }
  }

  void write() {
    asio::async_write(socket_, asio::buffer(outbox_.front().bytes),
                      [self = shared_from_this()](ErrorCode error, std::size_t /*size*/) {
                        self->writable_ = self->writable_ && !error;
                        self->outbox_.pop();
                        if (!self->writable_) return;
                        if (self->outbox_.size() > 0) return self->write();
                        if (self->refused_) self->socket_.shutdown(TcpSocket::shutdown_send, error);
                      });
  }

  const Executor executor_;
  std::atomic<bool> connected_{true};

  // The network thread owns the rest.
  TcpSocket socket_;
  Seat seat_;
  std::shared_ptr<PacketSink> sink_;
  Limits limits_;
  OscFraming framing_;
  Outbox outbox_;
  std::array<char, 16 << 10> input_{};
  bool writable_ = true;
  bool refused_ = false;
};

/// UDP never says that a peer has gone, so a long silence stands for that.
class UdpPeer : public Peer {
 public:
  UdpPeer(std::shared_ptr<UdpSocket> socket, udp::endpoint address)
      : executor_(socket->get_executor()), socket_(std::move(socket)), address_(std::move(address)) {}

  void heard() { heard_ = Clock::now(); }
  bool connected() const override { return Clock::now() - heard_.load() < kSilenceUntilGone; }

  void send(std::string message) override {
    asio::post(executor_, [socket = socket_, address = address_, message = std::move(message)] {
      ErrorCode lost;  // as any datagram may be
      socket->send_to(asio::buffer(message), address, 0, lost);
    });
  }

 private:
  const Executor executor_;
  std::shared_ptr<UdpSocket> socket_;
  udp::endpoint address_;
  std::atomic<Clock::time_point> heard_{Clock::now()};
};

/// The network thread owns it.
class UdpListener : public std::enable_shared_from_this<UdpListener> {
 public:
  UdpListener(UdpSocket socket, std::shared_ptr<PacketSink> sink, const Limits& limits)
      : socket_(std::make_shared<UdpSocket>(std::move(socket))),
        sink_(std::move(sink)),
        message_bytes_(limits.message_bytes) {
    socket_->non_blocking(true);
  }

  void read() {
    socket_->async_receive_from(asio::buffer(input_), sender_,
                                [self = shared_from_this()](ErrorCode error, std::size_t size) {
                                  // Posted first, so that a sink that throws does not end the listening.
                                  asio::post(self->socket_->get_executor(), [self] { self->read(); });
                                  if (!error) self->take({self->input_.data(), size});
                                });
  }

 private:
  void take(std::string_view packet) {
    if (!sink_->admits(sender_.address().to_string())) return;
    const std::shared_ptr<UdpPeer> peer = find_sender();
    if (packet.size() > message_bytes_) return sink_->refuse(*peer, past_message_limit(message_bytes_));
    sink_->receive(packet, peer, kLargestDatagram);
  }

  /// The same peer for as long as a request or a subscription holds it.
  std::shared_ptr<UdpPeer> find_sender() {
    if (peers_.size() >= next_sweep_) {
      std::erase_if(peers_, [](const auto& entry) { return entry.second.expired(); });
      next_sweep_ = 2 * peers_.size() + 64;
    }
    std::weak_ptr<UdpPeer>& known = peers_[sender_];
    std::shared_ptr<UdpPeer> peer = known.lock();
    if (!peer) known = peer = std::make_shared<UdpPeer>(socket_, sender_);
    peer->heard();
    return peer;
  }

  std::shared_ptr<UdpSocket> socket_;
  std::shared_ptr<PacketSink> sink_;
  std::size_t message_bytes_;
  std::array<char, 64 << 10> input_{};
  udp::endpoint sender_;
  std::map<udp::endpoint, std::weak_ptr<UdpPeer>> peers_;
  std::size_t next_sweep_ = 0;
};

}  // namespace

void serve_osc_tcp(TcpSocket socket, Seat seat, std::shared_ptr<PacketSink> sink, const Limits& limits) {
  ErrorCode gone;
  const auto sender = socket.remote_endpoint(gone);
  if (gone || !sink->admits(sender.address().to_string())) return;
  std::make_shared<OscConnection>(std::move(socket), std::move(seat), std::move(sink), limits)->read();
}

void serve_osc_udp(UdpSocket socket, std::shared_ptr<PacketSink> sink, const Limits& limits) {
  std::make_shared<UdpListener>(std::move(socket), std::move(sink), limits)->read();
}

}  // namespace runnel::net
