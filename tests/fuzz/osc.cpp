#include "protocol/osc.hpp"

#include "protocol/osc_packet.hpp"
#include "server/net/osc_framing.hpp"
#include "tests/fuzz/targets.hpp"

namespace runnel::fuzz {
namespace {

using namespace protocol;

constexpr std::size_t kLargestPacket = 1024;

void check_rewriting(const OscMessage& message) {
  const std::string packet = write_osc_message(message.address, message.arguments);
  const OscMessage again = read_osc_packet(packet).at(0);
  require(again.address == message.address && again.arguments.size() == message.arguments.size(),
          "a message reads back with all its arguments", message.address);
}

void as_packet(std::string_view packet) {
  std::vector<OscMessage> messages;
  try {
    messages = read_osc_packet(packet);
  } catch (const Error& error) {
    return require(mentions(error.what(), "at byte"), "an error names the byte", error.what());
  }
  for (const OscMessage& message : messages) check_rewriting(message);
  for (const Request& request : read_osc(packet, {})) {
    const std::string reply = write_osc_reply(request.method, {request.params, request.failure}, SIZE_MAX);
    require(read_osc_packet(reply).at(0).address == (request.failure ? "/error" : "/done"),
            "a request is answered in OSC");
  }
}

struct Unframed {
  std::vector<std::string> packets;
  std::string error;
  bool operator==(const Unframed&) const = default;
};

Unframed unframe(net::OscFraming& framing, std::string_view stream, std::size_t bytes_a_read) {
  Unframed unframed;
  try {
    for (std::size_t at = 0; at < stream.size(); at += bytes_a_read) {
      std::string_view read = stream.substr(at, bytes_a_read);
      while (auto packet = framing.next(read)) unframed.packets.push_back(std::move(*packet));
    }
    framing.finish();
  } catch (const Error& error) {
    unframed.error = error.what();
  }
  return unframed;
}

void as_stream(std::string_view stream) {
  net::OscFraming at_once(kLargestPacket);
  net::OscFraming bytewise(kLargestPacket);
  const Unframed unframed = unframe(at_once, stream, stream.size());
  require(unframed == unframe(bytewise, stream, 1), "it does not matter how a stream is cut into reads");
  for (const std::string& packet : unframed.packets) {
    require(packet.size() <= kLargestPacket, "no packet is past the limit");
    net::OscFraming peer(kLargestPacket);
    require(packet.empty() || unframe(peer, at_once.frame(packet), kLargestPacket) == Unframed{{packet}, ""},
            "a framed packet reads back the same");
    as_packet(packet);
  }
}

}  // namespace

void osc(std::string_view bytes) {
  as_packet(bytes);
  as_stream(bytes);
}

}  // namespace runnel::fuzz
