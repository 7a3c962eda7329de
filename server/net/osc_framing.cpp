#include "server/net/osc_framing.hpp"

#include <algorithm>

#include "server/net/site.hpp"
#include "shared/error.hpp"

namespace runnel::net {
namespace {

constexpr char kEnd = '\xC0';
constexpr char kEscape = '\xDB';
constexpr char kEscapedEnd = '\xDC';
constexpr char kEscapedEscape = '\xDD';
constexpr std::size_t kPrefixBytes = 4;

/// Moves bytes over until `part` has `size` of them, and says whether it has.
bool fill(std::string& part, std::size_t size, std::string_view& input) {
  const std::string_view taken = input.substr(0, size - part.size());
  part += taken;
  input.remove_prefix(taken.size());
  return part.size() == size;
}

}  // namespace

std::optional<std::string> OscFraming::next(std::string_view& input) {
  if (input.empty()) return std::nullopt;
  // Some senders leave out SLIP's leading END. As a length, "/" or "#" would be over 500 MB.
  if (!slip_) slip_ = input[0] == kEnd || input[0] == '/' || input[0] == '#';
  return *slip_ ? next_slip(input) : next_prefixed(input);
}

std::optional<std::string> OscFraming::next_slip(std::string_view& input) {
  while (!input.empty()) {
    const char byte = input[0];
    input.remove_prefix(1);
    if (std::exchange(escaped_, false)) {
      if (byte != kEscapedEnd && byte != kEscapedEscape) {
        throw Error("broken SLIP: an unknown escape at byte " + std::to_string(partial_.size()));
      }
      partial_ += byte == kEscapedEnd ? kEnd : kEscape;
    } else if (byte == kEscape) {
      escaped_ = true;
    } else if (byte != kEnd) {
      const auto plain = std::ranges::find_if(input, [](char c) { return c == kEnd || c == kEscape; });
      const std::size_t size = plain - input.begin();
      partial_.append(1, byte).append(input.substr(0, size));
      input.remove_prefix(size);
    } else if (!partial_.empty()) {
      return std::exchange(partial_, {});
    }
    if (partial_.size() > largest_packet_) throw Error(past_message_limit(largest_packet_));
  }
  return std::nullopt;
}

std::optional<std::string> OscFraming::next_prefixed(std::string_view& input) {
  if (!length_) {
    if (!fill(partial_, kPrefixBytes, input)) return std::nullopt;
    std::size_t length = 0;
    for (const unsigned char byte : std::exchange(partial_, {})) length = length << 8U | byte;
    if (length > largest_packet_) throw Error(past_message_limit(largest_packet_));
    length_ = length;
  }
  if (!fill(partial_, *length_, input)) return std::nullopt;
  length_.reset();
  return std::exchange(partial_, {});
}

void OscFraming::finish() const {
  if (partial_.empty() && !length_) return;
  throw Error("truncated OSC packet: the stream ends at byte " + std::to_string(partial_.size()) +
              (length_ ? " of " + std::to_string(*length_) : ""));
}

std::string OscFraming::frame(std::string_view packet) const {
  std::string framed;
  if (!slip_.value_or(false)) {
    for (const unsigned shift : {24U, 16U, 8U, 0U}) framed += static_cast<char>(packet.size() >> shift);
    return framed.append(packet);
  }
  framed += kEnd;
  for (const char byte : packet) {
    if (byte == kEnd || byte == kEscape) {
      framed += {kEscape, byte == kEnd ? kEscapedEnd : kEscapedEscape};
    } else {
      framed += byte;
    }
  }
  return framed + kEnd;
}

}  // namespace runnel::net
