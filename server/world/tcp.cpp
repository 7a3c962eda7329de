#include <poll.h>
#include <sys/socket.h>

#include <thread>

#include "server/world/element.hpp"
#include "server/world/endpoint.hpp"
#include "server/world/kinds.hpp"
#include "server/world/socket.hpp"
#include "shared/error.hpp"

namespace runnel::world {
namespace {

/// It reads only as fast as its readers do, so nothing is dropped and a flood stays with its sender.
class Tcp final : public Endpoint {
 public:
  Tcp(const Request& request, const HostPort& peer)
      : Endpoint(request.world, request.line.name_text),
        socket_(Socket::connect(world_.permissions(), peer, SOCK_STREAM)) {}

 private:
  static constexpr std::size_t kLongestLine = 65000;

  void turn(std::chrono::milliseconds most) override {
    if (!is_awaited()) return std::this_thread::sleep_for(most);
    if (!socket_.await(POLLIN, most)) return;
    std::array<char, 4096> bytes{};
    const ssize_t size = recv(socket_.get(), bytes.data(), bytes.size(), 0);
    if (size < 0 && (errno == EAGAIN || errno == EINTR)) return;
    if (size < 0) throw Error(system_problem());
    const std::string_view fresh(bytes.data(), size);
    for_listeners([&](Line& line) {
      if (line.as != "bytes") return;
      for (const unsigned char byte : fresh) deliver(line, [&] { return byte; });
    });
    for (const char c : fresh) {
      if (c == '\n') end_line();
      if (c != '\n' && text_.size() <= kLongestLine) text_ += c;
    }
    if (size == 0 && !text_.empty()) end_line();
    if (size == 0) finish();
  }

  bool is_awaited() {
    constexpr std::size_t kRoomForARead = engine::Feed::kWords / 4;
    bool read = false;
    bool full = false;
    for_listeners([&](const Line& line) {
      read = read || line.in_use;
      full = full || (line.in_use && line.in.room() < kRoomForARead);
    });
    return read && !full;
  }

  void end_line() {
    if (text_.ends_with('\r')) text_.pop_back();
    for_listeners([&](Line& line) {
      if (line.as == "bytes" || (line.as == "json" && text_.empty())) return;
      deliver(line, [&] {
        if (text_.size() > kLongestLine)
          throw Error("is a line of more than " + std::to_string(kLongestLine) + " bytes");
        return interpret(text_, line.as);
      });
    });
    text_.clear();
  }

  Socket socket_;
  std::string text_;  // the line so far
};

}  // namespace

void open_tcp(const Request& request) {
  const HostPort peer = HostPort::parse(request.where());
  request.world.join(request.line.shared_from_this(), "tcp " + peer.text(),
                     [&] { return std::make_shared<Tcp>(request, peer); });
}

}  // namespace runnel::world
