#pragma once

// What the files that use Asio share. Nothing outside this folder includes it.

#include <utility>  // Asio 1.74 needs it first

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ip/udp.hpp>
#include <boost/asio/post.hpp>
#include <deque>

#include "server/net/site.hpp"

namespace runnel::net {

namespace asio = boost::asio;
using ErrorCode = boost::system::error_code;

// Naming the executor spares every operation the cost of a type-erased one.
using Executor = asio::io_context::executor_type;
using TcpSocket = asio::basic_stream_socket<asio::ip::tcp, Executor>;
using UdpSocket = asio::basic_datagram_socket<asio::ip::udp, Executor>;

/// A place among a listener's connections, held while one is open. Null for a connection past the limit.
using Seat = std::shared_ptr<const void>;

/// A socket that carries in the clear what `socket` carries in TLS.
TcpSocket decrypted(TcpSocket socket, std::shared_ptr<const Tls> tls);

void serve_http(TcpSocket socket, Seat seat, std::shared_ptr<Site> site, const Limits& limits);
void serve_osc_tcp(TcpSocket socket, Seat seat, std::shared_ptr<PacketSink> sink, const Limits& limits);
void serve_osc_udp(UdpSocket socket, std::shared_ptr<PacketSink> sink, const Limits& limits);

/// The messages waiting to be written to one peer. The network thread owns it.
class Outbox {
 public:
  struct Message {
    std::string bytes;
    bool binary = false;
  };

  explicit Outbox(std::size_t limit) : limit_(limit) {}

  /// False when the peer is too far behind. The size of one message alone never makes it so.
  bool push(Message message) {
    if (!messages_.empty() && bytes_ - front().bytes.size() > limit_) return false;
    bytes_ += message.bytes.size();
    messages_.push_back(std::move(message));
    return true;
  }

  void pop() {
    bytes_ -= front().bytes.size();
    messages_.pop_front();
  }

  const Message& front() const { return messages_.front(); }
  std::size_t size() const { return messages_.size(); }

 private:
  std::deque<Message> messages_;
  std::size_t bytes_ = 0;
  std::size_t limit_;
};

}  // namespace runnel::net
