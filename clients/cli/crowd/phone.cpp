#include "clients/cli/crowd/phone.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <strings.h>
#include <sys/epoll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

namespace runnel::cli {
namespace {

constexpr unsigned kClose = 8;
constexpr unsigned kPing = 9;
constexpr unsigned kPong = 10;
constexpr unsigned kTopBit = 0x80;
constexpr std::size_t kTwoByteLength = 126;

constexpr const char* kUpgrade =
    "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
    "Sec-WebSocket-Key: cnVubmVsIGNyb3dkIGtleQ==\r\n";

}  // namespace

void Phone::arrive(const Destination& destination, int poller, std::uint32_t tag) {
  destination_ = &destination;
  poller_ = poller;
  tag_ = tag;
  dial(State::kLoading, "/", "Connection: close\r\n");
}

void Phone::leave() {
  if (socket_ >= 0) close(socket_);
  socket_ = -1;
  state_ = State::kAway;
  std::string().swap(input_);
  output_.clear();
}

void Phone::fail(std::string cause) {
  leave();
  state_ = State::kFailed;
  problem_ = std::move(cause);
}

void Phone::dial(State next, const std::string& path, const std::string& headers) {
  leave();
  socket_ = socket(destination_->address.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (socket_ < 0) return fail(std::strerror(errno));
  const int on = 1;
  setsockopt(socket_, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  if (connect(socket_, reinterpret_cast<const sockaddr*>(&destination_->address),
              destination_->address_size) != 0 &&
      errno != EINPROGRESS)
    return fail(std::strerror(errno));
  epoll_event interest{.events = EPOLLIN | EPOLLOUT | EPOLLET, .data = {.u32 = tag_}};
  epoll_ctl(poller_, EPOLL_CTL_ADD, socket_, &interest);
  state_ = next;
  output_ = "GET " + path + " HTTP/1.1\r\nHost: " + destination_->host + "\r\n" + headers + "\r\n";
}

void Phone::flush() {
  if (output_.empty()) return;
  const ssize_t sent = ::send(socket_, output_.data(), output_.size(), MSG_NOSIGNAL);
  if (sent >= 0) output_.erase(0, sent);
  if (sent < 0 && errno != EAGAIN) fail(std::strerror(errno));
}

void Phone::attend(const Receive& receive) {
  flush();
  std::array<char, 32768> bytes;
  while (socket_ >= 0) {
    const ssize_t got = recv(socket_, bytes.data(), bytes.size(), 0);
    if (got < 0 && errno == EAGAIN) return;
    if (got <= 0) return fail(got == 0 ? "the connection was closed" : std::strerror(errno));
    input_.append(bytes.data(), got);
    if (state_ != State::kOpen) read_response();
    if (state_ == State::kOpen) read_frames(receive);
  }
}

void Phone::read_response() {
  constexpr std::string_view kLength = "\r\ncontent-length:";
  const std::size_t end = input_.find("\r\n\r\n");
  if (end == std::string::npos) return;
  if (!input_.starts_with(state_ == State::kLoading ? "HTTP/1.1 200" : "HTTP/1.1 101"))
    return fail("the answer was " + input_.substr(0, input_.find('\r')));
  if (state_ == State::kUpgrading) {
    input_.erase(0, end + 4);
    state_ = State::kOpen;
    return;
  }
  const char* length = strcasestr(input_.c_str(), kLength.data());
  if (length == nullptr || input_.size() >= end + 4 + std::strtoul(length + kLength.size(), nullptr, 10))
    dial(State::kUpgrading, "/audience", kUpgrade);
}

void Phone::read_frames(const Receive& receive) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(input_[i]); };
  while (input_.size() >= 2) {
    std::size_t length = byte(1) & ~kTopBit;
    const std::size_t header = length < kTwoByteLength ? 2 : (length == kTwoByteLength ? 4 : 10);
    if (input_.size() < header) return;
    if (header > 2) length = 0;
    for (std::size_t i = 2; i < header; ++i) length = length << 8U | byte(i);
    if (input_.size() - header < length) return;
    const unsigned opcode = byte(0) & 0xFU;
    const std::string payload = input_.substr(header, length);
    input_.erase(0, header + length);
    if (opcode == kClose) return fail("the connection was closed");
    if (opcode == kPing) send_frame(kPong, payload);
    if (opcode == kText) receive(payload);
  }
}

void Phone::send_frame(unsigned opcode, std::string_view payload) {
  if (state_ != State::kOpen) return;
  output_ += static_cast<char>(kTopBit | opcode);
  output_ += static_cast<char>(kTopBit | std::min(payload.size(), kTwoByteLength));
  if (payload.size() >= kTwoByteLength)
    output_ += {static_cast<char>(payload.size() >> 8U), static_cast<char>(payload.size())};
  output_.append(4, '\0').append(payload);  // a mask of zeros leaves the payload as it is
  flush();
}

}  // namespace runnel::cli
