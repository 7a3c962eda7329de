#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace runnel::protocol {

struct OscBlob {
  std::string bytes;
  bool operator==(const OscBlob&) const = default;
};

/// Nil and impulse are empty. A time tag is seconds since 1970; a colour and a MIDI message are integers.
using OscArgument = std::variant<std::monostate, bool, std::int64_t, double, std::string, OscBlob>;

struct OscMessage {
  std::string address;
  std::vector<OscArgument> arguments{};  // the elements of an array stand in its place
  std::optional<double> time{};          // of its bundle, in seconds since 1970; none for "immediately"
  std::string problem{};  // why its arguments cannot be known; the rest of its bundle still can
};

inline constexpr std::size_t kDeepestOscBundle = 32;
inline constexpr std::size_t kMostOscArguments = 1 << 20;  // in a packet; some take only a byte to send

/// The messages of a packet, in order. Throws Error, naming the byte. Stops once it has more than `most`.
std::vector<OscMessage> read_osc_packet(std::string_view packet, std::size_t most = SIZE_MAX);

/// Numbers are written in 32 bits, which every receiver knows, unless an integer needs more.
std::string write_osc_message(const std::string& address, const std::vector<OscArgument>& arguments);

}  // namespace runnel::protocol
