#include "server/net/loop.hpp"

#include <fcntl.h>
#include <pthread.h>

#include "server/net/sockets.hpp"

#include <boost/asio/ip/v6_only.hpp>
#include <boost/asio/steady_timer.hpp>
#include <set>

namespace runnel::net {
namespace {

using asio::ip::tcp;
using Acceptor = asio::basic_socket_acceptor<tcp, Executor>;

constexpr int kDatagramBufferBytes = 4 << 20;
constexpr std::chrono::milliseconds kPauseAfterFailedAccept{50};

/// A child process must not keep a port busy.
void close_on_exec(int descriptor) { fcntl(descriptor, F_SETFD, FD_CLOEXEC); }

/// Returns the port. `purpose` names the listener in errors.
template <typename Socket>
int bind_to(Socket& socket, const std::string& address, int port, const std::string& purpose) {
  constexpr bool kIsTcp = std::is_same_v<Socket, Acceptor>;
  try {
    const typename Socket::endpoint_type endpoint(asio::ip::make_address(address), port);
    socket.open(endpoint.protocol());
    close_on_exec(socket.native_handle());
    if (endpoint.address().is_v6()) socket.set_option(asio::ip::v6_only(true));
    // On UDP this would let two daemons share a port.
    if constexpr (kIsTcp) socket.set_option(asio::socket_base::reuse_address(true));
    socket.bind(endpoint);
    if constexpr (kIsTcp) socket.listen();
    return socket.local_endpoint().port();
  } catch (const boost::system::system_error& error) {
    const std::string what = "cannot listen for " + purpose + " on " + (kIsTcp ? "TCP" : "UDP") + " port " +
                             std::to_string(port) + " of " + address + ": ";
    if (error.code() != asio::error::address_in_use) throw Error(what + error.code().message());
    throw PortInUse(what +
                    "it is already in use. Is another runneld running? Stop it, or choose another --port");
  }
}

class Listener : public std::enable_shared_from_this<Listener> {
 public:
  using Serve = std::function<void(TcpSocket, Seat)>;

  Listener(Acceptor acceptor, std::size_t connections, Serve serve)
      : acceptor_(std::move(acceptor)),
        pause_(acceptor_.get_executor()),
        connections_(connections),
        serve_(std::move(serve)) {}

  void accept() {
    acceptor_.async_accept([self = shared_from_this()](ErrorCode error, TcpSocket socket) {
      if (error) return self->accept_later();
      self->accept();
      self->admit(std::move(socket));
    });
  }

 private:
  /// With no descriptors left, trying again at once would spin.
  void accept_later() {
    pause_.expires_after(kPauseAfterFailedAccept);
    pause_.async_wait([self = shared_from_this()](ErrorCode /*error*/) { self->accept(); });
  }

  void admit(TcpSocket socket) {
    ErrorCode ignored;
    close_on_exec(socket.native_handle());
    socket.set_option(tcp::no_delay(true), ignored);
    socket.set_option(asio::socket_base::keep_alive(true), ignored);
    const auto taken = static_cast<std::size_t>(seats_.use_count() - 1);
    serve_(std::move(socket), taken < connections_ ? seats_ : nullptr);
  }

  Acceptor acceptor_;
  asio::steady_timer pause_;
  Seat seats_ = std::make_shared<char>();
  std::size_t connections_;
  Serve serve_;
};

bool has_ipv6_loopback(asio::io_context& context) {
  UdpSocket probe(context.get_executor());
  ErrorCode error;
  probe.open(asio::ip::udp::v6(), error);
  if (!error) probe.bind({asio::ip::address_v6::loopback(), 0}, error);
  return !error;
}

}  // namespace

std::vector<std::string> addresses_of(const std::string& host) {
  asio::io_context context;
  if (host == "localhost" || host == "127.0.0.1" || host == "0.0.0.0") {
    const std::string address = host == "localhost" ? "127.0.0.1" : host;
    if (has_ipv6_loopback(context)) return {address, "::1"};
    return {address};
  }
  if (host == "::") return {"0.0.0.0", "::"};
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  ErrorCode error;
  std::set<std::string> found;
  for (const auto& entry : tcp::resolver(context).resolve(bracketed ? host.substr(1, host.size() - 2) : host,
                                                          "0", tcp::resolver::numeric_service, error)) {
    found.insert(entry.endpoint().address().to_string());
  }
  if (found.empty()) throw Error("cannot find the address of \"" + host + "\": " + error.message());
  return {found.begin(), found.end()};
}

Loop::Loop() : context_(std::make_unique<asio::io_context>(1)) {}

Loop::~Loop() { stop(); }

int Loop::listen_http(const std::string& address, int port, std::shared_ptr<Site> site,
                      const Limits& limits) {
  Acceptor acceptor(context_->get_executor());
  port = bind_to(acceptor, address, port, "HTTP and WebSocket");
  const auto serve = [site = std::move(site), limits](TcpSocket socket, Seat seat) {
    if (limits.tls) socket = decrypted(std::move(socket), limits.tls);
    serve_http(std::move(socket), std::move(seat), site, limits);
  };
  std::make_shared<Listener>(std::move(acceptor), limits.connections, serve)->accept();
  return port;
}

int Loop::listen_osc_tcp(const std::string& address, int port, std::shared_ptr<PacketSink> sink,
                         const Limits& limits) {
  Acceptor acceptor(context_->get_executor());
  port = bind_to(acceptor, address, port, "OSC");
  const auto serve = [sink = std::move(sink), limits](TcpSocket socket, Seat seat) {
    serve_osc_tcp(std::move(socket), std::move(seat), sink, limits);
  };
  std::make_shared<Listener>(std::move(acceptor), limits.connections, serve)->accept();
  return port;
}

int Loop::listen_osc_udp(const std::string& address, int port, std::shared_ptr<PacketSink> sink,
                         const Limits& limits) {
  UdpSocket socket(context_->get_executor());
  port = bind_to(socket, address, port, "OSC");
  ErrorCode ignored;
  socket.set_option(asio::socket_base::receive_buffer_size(kDatagramBufferBytes), ignored);
  serve_osc_udp(std::move(socket), std::move(sink), limits);
  return port;
}

void Loop::start(std::function<void(const std::string&)> complain) {
  thread_ = std::thread([this, complain = std::move(complain)] {
    pthread_setname_np(pthread_self(), "network");
    while (!context_->stopped()) {
      try {
        context_->run();
      } catch (const std::exception& error) {
        complain(std::string("a message was dropped: ") + error.what());
      }
    }
  });
}

void Loop::stop() {
  context_->stop();
  if (thread_.joinable()) thread_.join();
}

}  // namespace runnel::net
