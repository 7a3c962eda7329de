#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace runnel::net {

/// Cuts a TCP stream into OSC packets. Its first byte tells SLIP (OSC 1.1) from a length prefix (OSC 1.0).
class OscFraming {
 public:
  explicit OscFraming(std::size_t largest_packet) : largest_packet_(largest_packet) {}

  /// Takes bytes from the front of `input` until a packet is whole. Throws Error, which ends the stream.
  std::optional<std::string> next(std::string_view& input);

  /// Throws Error if the stream has ended inside a packet.
  void finish() const;

  /// A packet, framed as the peer frames its own.
  std::string frame(std::string_view packet) const;

 private:
  std::optional<std::string> next_slip(std::string_view& input);
  std::optional<std::string> next_prefixed(std::string_view& input);

  std::size_t largest_packet_;
  std::optional<bool> slip_;
  std::optional<std::size_t> length_;
  std::string partial_;
  bool escaped_ = false;
};

}  // namespace runnel::net
