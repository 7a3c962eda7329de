#pragma once

#include <deque>
#include <memory>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "clients/cli/connection.hpp"
#include "clients/cli/private_daemon.hpp"
#include "shared/command_line.hpp"
#include "shared/error.hpp"

namespace runnel::cli {

using Json = nlohmann::json;

/// The Error that the `data` of a refusal, or the parameters of a fault, stand for.
Error error_from(const std::string& message, const Json& place);

/// A command's dealings with one daemon: which one, requests to it, and its notifications.
class Session {
 public:
  struct Notification {
    std::string method;
    Json params;
  };

  /// Adds --server and --token to the command's flags.
  explicit Session(CommandLine& line);

  /// Adds the flags of a private daemon, which then stands in when none is at the default address.
  void allow_private_daemon();
  void allow_folder(const std::string& folder) { own_folder_ = folder; }
  bool is_private() const { return daemon_ != nullptr; }

  /// Connects if need be, and waits for the result. Throws Error, ConnectionError or Interrupted.
  Json call(const std::string& method, const Json& params = Json::object());

  /// Asks for notifications, also on any later connection.
  void subscribe();

  /// Waits as Connection::receive does. Throws ConnectionError or Interrupted.
  std::optional<Notification> next_notification(std::chrono::milliseconds patience, int input = -1);

  bool is_connected() const { return connection_ != nullptr; }
  void connect();

 private:
  Address chosen_address() const;
  std::string chosen_token() const;
  void start_private_daemon();
  Json exchange(const std::string& method, const Json& params);
  /// Queues a notification, and returns any other message.
  Json receive(std::chrono::milliseconds patience, int input);

  CommandLine& line_;
  std::string server_;
  std::string token_;

  bool may_be_private_ = false;
  bool must_be_private_ = false;
  std::string own_folder_ = ".";
  std::vector<std::string> media_;
  std::vector<std::string> hosts_;
  std::vector<std::string> listening_;
  std::string device_;
  std::string recording_;

  std::unique_ptr<PrivateDaemon> daemon_;
  std::unique_ptr<Connection> connection_;
  bool subscribed_ = false;
  int last_id_ = 0;
  std::deque<Notification> notifications_;
};

}  // namespace runnel::cli
