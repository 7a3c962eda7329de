#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "clients/cli/address.hpp"

namespace runnel::cli {

/// The daemon cannot be reached, or has gone. Unlike an Error, it is no fault of the request.
class ConnectionError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Nothing listens at the address.
class NoDaemon : public ConnectionError {
 public:
  using ConnectionError::ConnectionError;
};

/// A WebSocket to the daemon, which works only while one of its methods runs. It keeps Beast in one file.
class Connection {
 public:
  /// Throws ConnectionError.
  Connection(const Address& address, const std::string& token);
  ~Connection();

  void send(std::string message);

  /// The next message. Gives up early on a signal, or when the descriptor `input` can be read.
  /// Throws ConnectionError once the daemon has gone, or has stopped answering pings.
  std::optional<std::string> receive(std::chrono::milliseconds patience, int input = -1);

 private:
  class Socket;
  std::unique_ptr<Socket> socket_;
};

}  // namespace runnel::cli
