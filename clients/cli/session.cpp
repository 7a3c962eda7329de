#include "clients/cli/session.hpp"

#include <cstdlib>
#include <utility>

#include "clients/cli/signals.hpp"
#include "clients/cli/terminal.hpp"

namespace runnel::cli {
namespace {

constexpr std::chrono::milliseconds kTurn{200};

std::string flag_or_variable(const std::string& flag, const char* variable) {
  const char* value = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe): runnel has one thread
  return flag.empty() && value != nullptr ? value : flag;
}

}  // namespace

Error error_from(const std::string& message, const Json& place) {
  if (!place.is_object()) return Error(message);
  return Error(message, {place.value("source", ""), place.value("line", 0), place.value("column", 0),
                         place.value("path", ""), place.contains("line") || place.contains("path")});
}

Session::Session(CommandLine& line) : line_(line) {
  line.group("Daemon");
  line.text("--server HOST:PORT", server_, "Where it is (default: RUNNEL_SERVER, or 127.0.0.1:7770)");
  line.text("--token TOKEN", token_, "Its token, if it has one (default: RUNNEL_TOKEN)");
  line.group("Options");
}

void Session::allow_private_daemon() {
  may_be_private_ = true;
  line_.group("Private daemon, started when none is at the default address");
  line_.toggle("--private", must_be_private_, "Start one in any case");
  line_.text("--device NAME", device_, "Its sound device: one from `runnel devices`, or null");
  line_.texts("--media DIR", media_, "Another folder of sounds and imports");
  line_.texts("--allow-peer HOST", hosts_, "A host that pieces may reach, besides this machine");
  line_.texts("--allow-listen ADDRESS", listening_, "An address that pieces may listen on, besides loopback");
  line_.text("--record FILE", recording_, "Record all that it plays");
  line_.group("Options");
}

Address Session::chosen_address() const {
  const std::string text = flag_or_variable(server_, "RUNNEL_SERVER");
  const std::optional<Address> address = text.empty() ? Address{} : parse_address(text);
  if (!address) {
    line_.reject(std::string(server_.empty() ? "RUNNEL_SERVER" : "--server") +
                 " must be like 127.0.0.1:7770, not \"" + text + "\"");
  }
  return *address;
}

std::string Session::chosen_token() const {
  std::string token = flag_or_variable(token_, "RUNNEL_TOKEN");
  token.erase(token.find_last_not_of("\r\n") + 1);  // as it comes from a file
  if (printable(token) != token || token.find_first_of("\n\t") != std::string::npos) {
    line_.reject("a token cannot hold control characters");
  }
  return token;
}

void Session::connect() {
  if (is_connected()) return;
  if (must_be_private_ && !server_.empty()) line_.reject("give --private or --server, not both");
  if (!must_be_private_) {
    try {
      connection_ = std::make_unique<Connection>(chosen_address(), chosen_token());
      if (!hosts_.empty() || !listening_.empty())
        complain("warning: a running daemon keeps its own --allow-peer and --allow-listen; add --private");
      if (!device_.empty() || !media_.empty() || !recording_.empty()) {
        complain("warning: --device, --media and --record do not change a running daemon; add --private");
      }
    } catch (const NoDaemon&) {
      if (!may_be_private_ || !flag_or_variable(server_, "RUNNEL_SERVER").empty()) throw;
    }
  }
  if (!is_connected()) start_private_daemon();
  // After a loss, the same kind of daemon is wanted again.
  may_be_private_ = must_be_private_ = is_private();
  if (subscribed_) exchange("subscribe", Json::object());
}

void Session::start_private_daemon() {
  std::vector<std::string> flags{"--media", own_folder_};
  for (const std::string& folder : media_) flags.insert(flags.end(), {"--media", folder});
  for (const std::string& host : hosts_) flags.insert(flags.end(), {"--allow-peer", host});
  for (const std::string& address : listening_) flags.insert(flags.end(), {"--allow-listen", address});
  if (!device_.empty()) flags.insert(flags.end(), {"--device", device_});
  if (!recording_.empty()) flags.insert(flags.end(), {"--record", recording_});
  daemon_ = std::make_unique<PrivateDaemon>(flags);
  connection_ = std::make_unique<Connection>(daemon_->address(), chosen_token());
  complain("started a private daemon at " + daemon_->address().text());
  if (device_.empty() && exchange("status", Json::object())["device"]["driver"] == "null") {
    complain(std::string("there is no sound card, so nothing will be heard") +
             (recording_.empty() ? "; --record FILE keeps the sound" : ""));
  }
}

void Session::subscribe() {
  if (!std::exchange(subscribed_, true) && is_connected()) exchange("subscribe", Json::object());
  connect();
}

Json Session::call(const std::string& method, const Json& params) {
  connect();
  return exchange(method, params);
}

Json Session::exchange(const std::string& method, const Json& params) {
  const Json request{{"jsonrpc", "2.0"}, {"id", ++last_id_}, {"method", method}, {"params", params}};
  connection_->send(request.dump(-1, ' ', false, Json::error_handler_t::replace));
  while (true) {
    Json reply = receive(kTurn, -1);
    // A request that could not be read is refused without an id. Other ids are of interrupted calls.
    if (reply.is_null() || (reply["id"] != last_id_ && !reply["id"].is_null())) continue;
    if (!reply.contains("error")) return std::move(reply["result"]);
    throw error_from(reply["error"].value("message", "the request was refused"), reply["error"]["data"]);
  }
}

Json Session::receive(std::chrono::milliseconds patience, int input) {
  check_signals();
  try {
    const std::optional<std::string> text = connection_->receive(patience, input);
    if (!text) return {};
    Json message = Json::parse(*text, nullptr, false);
    if (!message.is_object()) throw ConnectionError("the daemon's reply is not JSON-RPC");
    if (!message.contains("method")) return message;
    notifications_.push_back({message["method"], std::move(message["params"])});
    return {};
  } catch (const ConnectionError&) {
    connection_.reset();
    throw;
  }
}

std::optional<Session::Notification> Session::next_notification(std::chrono::milliseconds patience,
                                                                int input) {
  if (notifications_.empty()) receive(patience, input);
  if (notifications_.empty()) return std::nullopt;
  Notification next = std::move(notifications_.front());
  notifications_.pop_front();
  return next;
}

}  // namespace runnel::cli
