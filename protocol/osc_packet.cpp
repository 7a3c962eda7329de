#include "protocol/osc_packet.hpp"

#include <oscpack/osc/OscOutboundPacketStream.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <ctime>
#include <utility>

#include "shared/error.hpp"

namespace runnel::protocol {
namespace {

constexpr std::string_view kBundleMark{"#bundle\0", 8};
constexpr const char* kKnownTags = "ifsbhtdScrmTFNI[]";
constexpr double kSecondsFrom1900To1970 = 2208988800;
constexpr double kYear = 365 * 86400;

/// A tag's seconds wrap round in 2036. One that would then lie within a year from now has wrapped.
double unix_time(std::uint64_t tag) {
  const double time = static_cast<double>(tag >> 32U) - kSecondsFrom1900To1970 +
                      static_cast<double>(tag & UINT32_MAX) * 0x1p-32;
  return time + 0x1p32 < static_cast<double>(std::time(nullptr)) + kYear ? time + 0x1p32 : time;
}

/// The decimal that the sender wrote: 0.1, not 0.10000000149.
double widen(float value) {
  std::array<char, 32> digits{};
  double wide = value;
  std::from_chars(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr,
                  wide);
  return wide;
}

/// Reads one element of a packet. oscpack's reader overruns a truncated packet, and cannot name the place.
class Reader {
 public:
  Reader(std::string_view bytes, std::size_t offset, std::size_t& arguments)
      : rest_(bytes), offset_(offset), arguments_(arguments) {}

  void read_element(std::optional<double> time, std::size_t depth, std::size_t most,
                    std::vector<OscMessage>& into) {
    if (!rest_.starts_with(kBundleMark)) return into.push_back(read_message(time));
    if (depth == kDeepestOscBundle)
      reject("bundles nest past the limit of " + std::to_string(kDeepestOscBundle));
    part_ = "a bundle's time tag";
    take(kBundleMark.size());
    // An inner bundle is never earlier than the one around it.
    if (const std::uint64_t tag = word(8); tag > 1) time = std::max(time, std::optional(unix_time(tag)));
    part_ = "a bundle's element";
    while (!rest_.empty() && into.size() <= most) {
      const std::size_t size = word(4);
      const std::size_t start = offset_;
      Reader(take(size), start, arguments_).read_element(time, depth + 1, most, into);
    }
  }

 private:
  OscMessage read_message(std::optional<double> time) {
    if (!rest_.starts_with('/')) reject(R"(expected an address that starts with "/", or "#bundle")");
    part_ = "the address";
    OscMessage message{.address = text(), .time = time};
    if (rest_.empty()) return message;  // old senders write no type tags
    if (rest_[0] == ',') {
      read_arguments(message);
    } else {
      message.problem = complaint(R"(expected type tags that start with ",")");
    }
    return message;
  }

  void read_arguments(OscMessage& message) {
    part_ = "the type tags";
    const std::string tags = std::move(text().erase(0, 1));
    if ((arguments_ += tags.size()) > kMostOscArguments)
      throw Error("the packet is past the limit of " + std::to_string(kMostOscArguments) + " arguments");
    if (const std::size_t at = tags.find_first_not_of(kKnownTags); at != std::string::npos) {
      const char shown = tags[at] > ' ' && tags[at] <= '~' ? tags[at] : '?';
      message.problem =
          complaint(message.address.substr(0, 80) + " has the unknown type tag '" + shown + "'");
      return;
    }
    filling_ = &message;
    message.arguments.reserve(tags.size());
    for (const char tag : tags) {
      if (tag != '[' && tag != ']') message.arguments.push_back(argument(tag));
    }
    filling_ = nullptr;
    if (rest_.find_first_not_of('\0') != std::string_view::npos)
      reject("there is more than the type tags announce");
  }

  OscArgument argument(char tag) {
    switch (tag) {
      case 'i':
        return std::int64_t{static_cast<std::int32_t>(word(4))};
      case 'r':
      case 'm':
        return static_cast<std::int64_t>(word(4));
      case 'h':
        return static_cast<std::int64_t>(word(8));
      case 'f':
        return widen(std::bit_cast<float>(static_cast<std::uint32_t>(word(4))));
      case 'd':
        return std::bit_cast<double>(word(8));
      case 't':
        return unix_time(word(8));
      case 'c':
        return std::string(1, static_cast<char>(word(4)));
      case 's':
      case 'S':
        return text();
      case 'b':
        return OscBlob{padded(word(4), 0)};
      case 'T':
      case 'F':
        return tag == 'T';
      default:  // nil and impulse
        return {};
    }
  }

  std::string_view take(std::size_t size) {
    if (size > rest_.size()) {
      throw Error("truncated OSC packet: it ends at byte " + std::to_string(offset_ + rest_.size()) +
                  ", inside " + part());
    }
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    offset_ += size;
    return taken;
  }

  std::uint64_t word(std::size_t size) {
    std::uint64_t value = 0;
    for (const unsigned char byte : take(size)) value = value << 8U | byte;
    return value;
  }

  std::string padded(std::size_t size, std::size_t terminator) {
    return std::string(take((size + terminator + 3) / 4 * 4).substr(0, size));
  }

  std::string text() { return padded(std::min(rest_.find('\0'), rest_.size()), 1); }

  std::string part() const {
    if (filling_ == nullptr) return part_;
    return "argument " + std::to_string(filling_->arguments.size() + 1) + " of " +
           filling_->address.substr(0, 80);
  }

  std::string complaint(const std::string& cause) const {
    return "broken OSC packet at byte " + std::to_string(offset_) + ": " + cause;
  }

  [[noreturn]] void reject(const std::string& cause) const { throw Error(complaint(cause)); }

  std::string_view rest_;
  std::size_t offset_;
  std::size_t& arguments_;  // so far, in the whole packet

  // What is being read, for errors.
  const char* part_ = "";
  const OscMessage* filling_ = nullptr;
};

struct Writer {
  osc::OutboundPacketStream& stream;

  void operator()(std::monostate /*nil*/) const { stream << osc::OscNil; }
  void operator()(bool value) const { stream << value; }
  void operator()(double value) const { stream << static_cast<float>(value); }
  void operator()(const std::string& value) const { stream << value.c_str(); }
  void operator()(const OscBlob& blob) const {
    stream << osc::Blob(blob.bytes.data(), static_cast<osc::osc_bundle_element_size_t>(blob.bytes.size()));
  }
  void operator()(std::int64_t value) const {
    std::in_range<std::int32_t>(value) ? stream << static_cast<osc::int32>(value)
                                       : stream << static_cast<osc::int64>(value);
  }
};

}  // namespace

std::vector<OscMessage> read_osc_packet(std::string_view packet, std::size_t most) {
  std::vector<OscMessage> messages;
  std::size_t arguments = 0;
  Reader(packet, 0, arguments).read_element(std::nullopt, 0, most, messages);
  return messages;
}

std::string write_osc_message(const std::string& address, const std::vector<OscArgument>& arguments) {
  constexpr std::size_t kSlack = 16;  // a number or a size, with its tag and padding
  std::size_t room = address.size() + kSlack * (arguments.size() + 1);
  for (const OscArgument& argument : arguments) {
    if (const auto* text = std::get_if<std::string>(&argument)) room += text->size();
    if (const auto* blob = std::get_if<OscBlob>(&argument)) room += blob->bytes.size();
  }
  std::string packet(room, '\0');
  osc::OutboundPacketStream stream(packet.data(), packet.size());
  stream << osc::BeginMessage(address.c_str());
  for (const OscArgument& argument : arguments) std::visit(Writer{stream}, argument);
  stream << osc::EndMessage;
  packet.resize(stream.Size());
  return packet;
}

}  // namespace runnel::protocol
