#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "server/net/peer.hpp"

namespace runnel::net {

class Tls;

struct Limits {
  std::size_t message_bytes = std::size_t{16} << 20U;
  std::size_t backlog_bytes = std::size_t{16} << 20U;  // waiting behind the message that a peer is reading
  std::size_t connections = 1024;                      // on one listening socket
  std::chrono::seconds patience{60};                   // for an HTTP peer that has fallen silent
  std::chrono::seconds heartbeat{0};                   // for a WebSocket that answers no ping; 0 sends none
  std::shared_ptr<const Tls> tls{};                    // with it, an HTTP listener speaks HTTPS
};

struct HttpRequest {
  std::string method;
  std::string path;
  std::string query;  // after the "?", still escaped
  std::string host;
  std::string origin;
  std::string authorization;
  std::string content_type;
  bool upgrade = false;  // asks for a WebSocket
  std::string body;
};

struct HttpResponse {
  unsigned status = 200;
  std::string content_type{};
  std::string body{};
  std::vector<std::pair<std::string, std::string>> headers{};
  bool endless = false;  // the body goes on with whatever its peer is sent, until either side closes
};

class WebSocketPeer : public Peer {
 public:
  virtual void send_binary(std::string message) = 0;

  /// Closes once what was sent before has been written.
  virtual void close() = 0;
};

/// Takes the messages of one WebSocket on the network thread, and is destroyed when that closes.
class Conversation {
 public:
  virtual ~Conversation() = default;
  virtual void receive(std::string_view message, bool binary) = 0;

  /// A message has passed the size limit; the rest of it is thrown away.
  virtual void receive_too_much() = 0;
};

/// What an HTTP listener serves. It is called on the network thread.
class Site {
 public:
  /// To be called once, from any thread.
  using Respond = std::function<void(HttpResponse)>;

  virtual ~Site() = default;

  /// Sees every request before its body is read. A response ends it there.
  virtual std::optional<HttpResponse> screen(const HttpRequest& request) = 0;

  virtual void serve(const HttpRequest& request, std::shared_ptr<Peer> peer, Respond respond) = 0;
  virtual std::unique_ptr<Conversation> open(const HttpRequest& request,
                                             std::shared_ptr<WebSocketPeer> peer) = 0;

  /// Words a refusal that the listener itself decided on. `request` is empty if it could not be read.
  virtual HttpResponse refuse(const HttpRequest& request, unsigned status, const std::string& cause) = 0;
};

/// What an OSC listener feeds. It is called on the network thread.
class PacketSink {
 public:
  virtual ~PacketSink() = default;

  /// Whether to listen to this numeric address at all.
  virtual bool admits(const std::string& sender) = 0;

  /// `largest_reply` is the size of the largest packet that `peer` can be sent.
  virtual void receive(std::string_view packet, std::shared_ptr<Peer> peer, std::size_t largest_reply) = 0;

  /// Tells `peer` why what it sent was no packet.
  virtual void refuse(Peer& peer, const std::string& cause) = 0;
};

inline std::string past_message_limit(std::size_t bytes) {
  constexpr std::size_t kMebibyte = std::size_t{1} << 20U;
  const std::string round = bytes % kMebibyte == 0 ? std::to_string(bytes / kMebibyte) + " MiB, " : "";
  return "the message is past the size limit of " + round + std::to_string(bytes) + " bytes (--max-message)";
}

inline std::string past_connection_limit(std::size_t connections) {
  return "past the limit of " + std::to_string(connections) + " connections (--max-connections)";
}

}  // namespace runnel::net
