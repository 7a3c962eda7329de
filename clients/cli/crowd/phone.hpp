#pragma once

#include <sys/socket.h>

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace runnel::cli {

struct Destination {
  sockaddr_storage address{};
  socklen_t address_size = 0;
  std::string host;  // for the Host header
};

/// A pretended phone's socket: it loads the page, and then opens the WebSocket on a new connection, as a
/// browser does. It frames its messages itself, so that thousands cost little beside the daemon they test.
class Phone {
 public:
  enum class State : std::uint8_t { kAway, kLoading, kUpgrading, kOpen, kFailed };
  using Receive = std::function<void(std::string_view)>;

  Phone() = default;
  Phone(const Phone&) = delete;
  ~Phone() { leave(); }

  /// Its socket is added to the epoll set `poller`, under `tag`.
  void arrive(const Destination& destination, int poller, std::uint32_t tag);
  void leave();

  /// When the poller names it.
  void attend(const Receive& receive);

  void send(std::string_view message) { send_frame(kText, message); }

  State state() const { return state_; }
  const std::string& problem() const { return problem_; }

 private:
  static constexpr unsigned kText = 1;

  void dial(State next, const std::string& path, const std::string& headers);
  void flush();
  void read_response();
  void read_frames(const Receive& receive);
  void send_frame(unsigned opcode, std::string_view payload);
  void fail(std::string cause);

  const Destination* destination_ = nullptr;
  int poller_ = -1;
  std::uint32_t tag_ = 0;
  int socket_ = -1;
  State state_ = State::kAway;
  std::string input_;
  std::string output_;
  std::string problem_;
};

}  // namespace runnel::cli
