#include "server/net/tls.hpp"

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <sys/socket.h>

#include "server/net/sockets.hpp"
#include "shared/shared_library.hpp"

#include <array>
#include <boost/asio/steady_timer.hpp>

namespace runnel::net {

class Tls {
 public:
  Tls() = default;
  Tls(const Tls&) = delete;
  ~Tls() { SSL_CTX_free(context); }

  SharedLibrary library{"libssl.so." OPENSSL_MSTR(OPENSSL_SHLIB_VERSION), "libssl"};
  RUNNEL_IMPORT(TLS_server_method);
  RUNNEL_IMPORT(SSL_CTX_new);
  RUNNEL_IMPORT(SSL_CTX_free);
  RUNNEL_IMPORT(SSL_CTX_ctrl);
  RUNNEL_IMPORT(SSL_CTX_use_certificate_chain_file);
  RUNNEL_IMPORT(SSL_CTX_use_PrivateKey_file);
  RUNNEL_IMPORT(SSL_CTX_check_private_key);
  RUNNEL_IMPORT(SSL_new);
  RUNNEL_IMPORT(SSL_free);
  RUNNEL_IMPORT(SSL_set_fd);
  RUNNEL_IMPORT(SSL_set_accept_state);
  RUNNEL_IMPORT(SSL_read);
  RUNNEL_IMPORT(SSL_write);
  RUNNEL_IMPORT(SSL_shutdown);
  RUNNEL_IMPORT(SSL_get_error);
  RUNNEL_IMPORT(ERR_clear_error);
  SSL_CTX* context = SSL_CTX_new(TLS_server_method());
};

namespace {

constexpr std::size_t kRecordBytes = 16 << 10;
constexpr std::chrono::seconds kLastWords{5};

/// Moves bytes between a TLS connection and one end of a socket pair, whose other end is served as any
/// plain connection is. So HTTP and WebSocket are compiled once, and OpenSSL need not be linked.
class Tunnel : public std::enable_shared_from_this<Tunnel> {
 public:
  Tunnel(TcpSocket outer, TcpSocket inner, std::shared_ptr<const Tls> tls)
      : outer_(std::move(outer)),
        inner_(std::move(inner)),
        deadline_(outer_.get_executor()),
        tls_(std::move(tls)),
        session_(tls_->SSL_new(tls_->context), tls_->SSL_free) {}

  void start() {
    if (!session_) return;
    outer_.non_blocking(true);
    inner_.non_blocking(true);
    tls_->SSL_set_fd(session_.get(), outer_.native_handle());
    tls_->SSL_set_accept_state(session_.get());
    // A peer that reads nothing must not keep the tunnel once the plain side has given up on it.
    inner_.async_wait(TcpSocket::wait_error, [self = shared_from_this()](ErrorCode error) {
      if (!error) self->end_soon();
    });
    decrypt();
    encrypt();
  }

 private:
  using Step = void (Tunnel::*)();

  void decrypt() {
    if (inbound_.empty()) {
      std::array<char, kRecordBytes> bytes;
      tls_->ERR_clear_error();
      const int got = tls_->SSL_read(session_.get(), bytes.data(), bytes.size());
      if (got <= 0) return retry(got, &Tunnel::decrypt);
      inbound_.assign(bytes.data(), got);
    }
    ErrorCode error;
    inbound_.erase(0, inner_.write_some(asio::buffer(inbound_), error));
    if (error == asio::error::would_block) return wait(inner_, TcpSocket::wait_write, &Tunnel::decrypt);
    if (!error) soon(&Tunnel::decrypt);
  }

  void encrypt() {
    if (outbound_.empty()) {
      std::array<char, kRecordBytes> bytes;
      ErrorCode error;
      outbound_.assign(bytes.data(), inner_.read_some(asio::buffer(bytes), error));
      if (error == asio::error::would_block) return wait(inner_, TcpSocket::wait_read, &Tunnel::encrypt);
      if (error) tls_->SSL_shutdown(session_.get());
      if (error) return end();
    }
    tls_->ERR_clear_error();
    const int sent = tls_->SSL_write(session_.get(), outbound_.data(), static_cast<int>(outbound_.size()));
    if (sent <= 0) return retry(sent, &Tunnel::encrypt);
    std::string().swap(outbound_);
    soon(&Tunnel::encrypt);
  }

  void retry(int result, Step step) {
    const int cause = tls_->SSL_get_error(session_.get(), result);
    if (cause != SSL_ERROR_WANT_READ && cause != SSL_ERROR_WANT_WRITE) return end();
    wait(outer_, cause == SSL_ERROR_WANT_READ ? TcpSocket::wait_read : TcpSocket::wait_write, step);
  }

  void wait(TcpSocket& socket, TcpSocket::wait_type what, Step step) {
    socket.async_wait(what, [self = shared_from_this(), step](ErrorCode error) {
      if (!error) self->take(step);
    });
  }

  /// Other connections get their turn in between.
  void soon(Step step) {
    asio::post(outer_.get_executor(), [self = shared_from_this(), step] { self->take(step); });
  }

  void take(Step step) {
    if (outer_.is_open()) (this->*step)();
  }

  void end_soon() {
    if (!outer_.is_open()) return;
    deadline_.expires_after(kLastWords);
    deadline_.async_wait([self = shared_from_this()](ErrorCode /*error*/) { self->end(); });
  }

  void end() {
    ErrorCode ignored;
    outer_.close(ignored);
    inner_.close(ignored);
    deadline_.cancel();
  }

  TcpSocket outer_;
  TcpSocket inner_;
  asio::steady_timer deadline_;
  std::shared_ptr<const Tls> tls_;
  std::unique_ptr<SSL, void (*)(SSL*)> session_;
  std::string inbound_;
  std::string outbound_;
};

}  // namespace

std::shared_ptr<const Tls> load_tls(const std::string& certificate, const std::string& key) {
  auto tls = std::make_shared<Tls>();
  tls->SSL_CTX_ctrl(tls->context, SSL_CTRL_SET_MIN_PROTO_VERSION, TLS1_2_VERSION, nullptr);
  tls->SSL_CTX_ctrl(tls->context, SSL_CTRL_MODE, SSL_MODE_RELEASE_BUFFERS, nullptr);
  if (tls->SSL_CTX_use_certificate_chain_file(tls->context, certificate.c_str()) != 1)
    throw Error("cannot read a PEM certificate from \"" + certificate + "\"");
  if (tls->SSL_CTX_use_PrivateKey_file(tls->context, key.c_str(), SSL_FILETYPE_PEM) != 1 ||
      tls->SSL_CTX_check_private_key(tls->context) != 1)
    throw Error("cannot read the certificate's PEM key from \"" + key + "\"");
  return tls;
}

TcpSocket decrypted(TcpSocket socket, std::shared_ptr<const Tls> tls) {
  TcpSocket plain(socket.get_executor());
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) return plain;
  plain.assign(asio::ip::tcp::v4(), ends[0]);
  TcpSocket inner(socket.get_executor(), asio::ip::tcp::v4(), ends[1]);
  std::make_shared<Tunnel>(std::move(socket), std::move(inner), std::move(tls))->start();
  return plain;
}

}  // namespace runnel::net
