// Datagrams, plain or OSC.
#include <poll.h>
#include <sys/socket.h>

#include <bit>
#include <cmath>
#include <thread>

#include "protocol/osc_packet.hpp"
#include "server/world/element.hpp"
#include "server/world/endpoint.hpp"
#include "server/world/kinds.hpp"
#include "server/world/socket.hpp"
#include "shared/error.hpp"

namespace runnel::world {
namespace {

using nlohmann::json;
using protocol::OscArgument;

struct ToJson {
  json operator()(std::monostate /*nil*/) const { return false; }
  json operator()(const std::string& text) const { return valid_text(text); }
  json operator()(const protocol::OscBlob& blob) const { return interpret(blob.bytes, "bytes"); }
  json operator()(auto plain) const { return plain; }
};

json to_json(const protocol::OscMessage& message) {
  json arguments = json::array();
  for (const OscArgument& argument : message.arguments) arguments.push_back(std::visit(ToJson(), argument));
  return {{"address", valid_text(message.address)}, {"args", std::move(arguments)}};
}

class UdpInput final : public Endpoint {
 public:
  UdpInput(const Request& request, const HostPort& local)
      : Endpoint(request.world, request.line.name_text),
        socket_(Socket::listen_for_datagrams(world_.permissions(), local)) {}

 private:
  static constexpr std::size_t kMostHeld = 1024;

  void turn(std::chrono::milliseconds most) override {
    constexpr int kMostInATurn = 256;
    socket_.await(POLLIN, held_.empty() ? most : std::chrono::milliseconds(1));
    for (int i = 0; i < kMostInATurn; ++i) {
      const ssize_t size = recv(socket_.get(), packet_.data(), packet_.size(), 0);
      if (size < 0) break;
      receive({packet_.data(), static_cast<std::size_t>(size)});
    }
    while (!held_.empty() && held_.begin()->first <= time_of_day())
      pass_on(held_.extract(held_.begin()).mapped());
  }

  void receive(std::string_view packet) {
    bool is_osc = false;
    for_listeners([&](Line& line) {
      is_osc = is_osc || line.as.empty();
      if (!line.as.empty()) deliver(line, [&] { return interpret(packet, line.as); });
    });
    try {
      if (is_osc) receive_osc(packet);
    } catch (const Error& error) {
      report(error.what());
    }
  }

  void receive_osc(std::string_view packet) {
    for (protocol::OscMessage& message : protocol::read_osc_packet(packet)) {
      const double time = message.time.value_or(0);
      if (!message.problem.empty()) {
        report(message.problem);
      } else if (time <= time_of_day()) {
        pass_on(message);
      } else if (held_.size() < kMostHeld) {
        held_.emplace(time, std::move(message));
      } else {
        report("dropped a message: too many are waiting for their time tags");
      }
    }
  }

  void pass_on(const protocol::OscMessage& message) {
    for_listeners([&](Line& line) {
      if (line.as.empty()) deliver(line, [&] { return to_json(message); });
    });
  }

  Socket socket_;
  std::array<char, 65536> packet_{};
  std::multimap<double, protocol::OscMessage> held_;
};

OscArgument to_osc(const json& value, char type) {
  if (value.is_string()) return value.get<std::string>();
  if (type == 's') return value.dump();
  if (value.is_boolean() && type == '\0') return value.get<bool>();
  const double number = value.is_boolean() ? static_cast<double>(value.get<bool>()) : value.get<double>();
  if (type == 'i') return static_cast<std::int64_t>(std::llround(std::clamp(number, -0x1p62, 0x1p62)));
  return number;
}

void append_big_endian(std::string& bytes, std::uint32_t number) {
  for (const unsigned shift : {24U, 16U, 8U, 0U}) bytes += static_cast<char>(number >> shift);
}

std::string in_bundle(const std::string& message, double time) {
  constexpr std::uint64_t kSecondsFrom1900To1970 = 2'208'988'800;
  std::string bundle = std::string("#bundle") + '\0';
  append_big_endian(bundle, static_cast<std::uint64_t>(time) + kSecondsFrom1900To1970);
  append_big_endian(bundle, static_cast<std::uint32_t>((time - std::floor(time)) * 0x1p32));
  append_big_endian(bundle, message.size());
  return bundle + message;
}

/// A message of `osc-out` is its address, its arguments, their types, and its latency or false.
std::string osc_packet(const json& message, double time) {
  const auto& types = message[2].get_ref<const std::string&>();
  std::vector<OscArgument> arguments;
  for (const json& value : message[1])
    arguments.push_back(to_osc(value, types.empty() ? '\0' : types[arguments.size()]));
  const std::string bare = protocol::write_osc_message(message[0], arguments);
  return message[3].is_number() ? in_bundle(bare, time + message[3].get<double>()) : bare;
}

std::string plain_packet(const json& message) {
  if (message.is_string()) return message;
  const auto is_byte = [](const json& item) { return item.is_number_unsigned() && item <= 255; };
  if (!message.is_array() || !std::all_of(message.begin(), message.end(), is_byte)) return message.dump();
  std::string bytes;
  for (const json& item : message) bytes += static_cast<char>(item.get<int>());
  return bytes;
}

class UdpOutput final : public Endpoint {
 public:
  UdpOutput(const Request& request, const HostPort& peer)
      : Endpoint(request.world, request.line.name_text),
        socket_(Socket::connect(world_.permissions(), peer, SOCK_DGRAM)),
        is_osc_(request.line.address.kind == "osc-out") {}

 private:
  bool goes_ahead(const Json& message) const override { return is_osc_ && message[3].is_number(); }

  void send(Line& /*line*/, const Json& message, double time) override {
    const std::string packet = is_osc_ ? osc_packet(message, time) : plain_packet(message);
    // The first try may only bring word of an earlier datagram that was refused.
    for (int tries = 0; tries < 2 && ::send(socket_.get(), packet.data(), packet.size(), 0) < 0; ++tries)
      complain();
  }

  /// Replies are not wanted, but a refusal comes the same way.
  void turn(std::chrono::milliseconds most) override {
    char ignored = 0;
    if (socket_.await(POLLIN, most) && recv(socket_.get(), &ignored, 1, 0) < 0 && errno != EAGAIN) complain();
  }

  void complain() {
    constexpr double kSecondsBetweenComplaints = 30;
    const std::string problem = errno == ECONNREFUSED ? "nothing is listening there" : system_problem();
    if (time_of_day() - complained_at_ < kSecondsBetweenComplaints) return;
    complained_at_ = time_of_day();
    report(problem);
  }

  Socket socket_;
  bool is_osc_;
  double complained_at_ = 0;
};

}  // namespace

void open_udp_input(const Request& request) {
  const HostPort local = HostPort::parse(request.where());
  request.world.join(request.line.shared_from_this(), "udp " + local.text(),
                     [&] { return std::make_shared<UdpInput>(request, local); });
}

void open_udp_output(const Request& request) {
  const HostPort peer = HostPort::parse(request.where());
  request.world.join(request.line.shared_from_this(),
                     std::string(request.line.address.kind) + " " + peer.text(),
                     [&] { return std::make_shared<UdpOutput>(request, peer); });
}

}  // namespace runnel::world
