#include "server/world/kinds.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "server/engine/text.hpp"
#include "server/world/recording.hpp"
#include "shared/error.hpp"

namespace runnel::world {
namespace {

enum class Role : std::uint8_t {
  kPort,  // an input that nobody is obliged to hear
  kInput,
  kOutput,
  kResource,  // the same live and offline
};

struct Kind {
  std::string_view name;
  Role role;
  void (*open)(const Request&);
  std::array<std::string_view, 3> readings{};  // what its option `as` may be
};

constexpr std::array kKinds{
    Kind{"osc-in", Role::kPort, open_udp_input},
    Kind{"udp-in", Role::kPort, open_udp_input, {"bytes", "text", "json"}},
    Kind{"midi-in", Role::kPort, open_midi_input},
    Kind{"tcp-in", Role::kInput, open_tcp, {"bytes", "lines", "json"}},
    Kind{"ws-in", Role::kInput, open_websocket, {"bytes", "text", "json"}},
    Kind{"http", Role::kInput, open_http},
    Kind{"remote", Role::kPort, open_remote},
    Kind{"osc-out", Role::kOutput, open_udp_output},
    Kind{"udp-out", Role::kOutput, open_udp_output},
    Kind{"ws-out", Role::kOutput, open_websocket},
    Kind{"midi-out", Role::kOutput, open_midi_output},
    Kind{"midi-play", Role::kOutput, open_midi_output},
    Kind{"midi-clock", Role::kOutput, open_midi_output},
    Kind{"midi-file", Role::kResource, open_midi_file},
    Kind{"soundfont", Role::kResource, open_soundfont},
    Kind{"lv2", Role::kResource, open_lv2},
    Kind{"lv2-instrument", Role::kResource, open_lv2},
};

/// The detail is the option's value as JSON.
std::string_view reading_of(const Kind& kind, std::string_view detail) {
  for (const std::string_view reading : kind.readings) {
    if (reading.empty() || detail == fmt::format("\"{}\"", reading)) return reading;
  }
  throw Error(
      fmt::format("`as` expected one of \"{}\", but got {}", fmt::join(kind.readings, "\", \""), detail));
}

}  // namespace

std::string name_of(const engine::LinkAddress& address) {
  constexpr std::size_t kLongest = 200;
  return fmt::format("{}{}{}", address.kind, address.where.empty() ? "" : " ",
                     engine::cut_text(address.where, kLongest));
}

void open_line(const Request& request) {
  Line& line = request.line;
  const auto* kind = std::ranges::find(kKinds, line.address.kind, &Kind::name);
  if (kind == kKinds.end()) throw Error("this daemon cannot open such a thing");
  if (line.address.where.find('\0') != std::string_view::npos)
    throw Error("a name cannot hold a null character");
  line.as = reading_of(*kind, line.address.detail);
  line.listens = kind->role == Role::kPort || kind->role == Role::kInput;
  if (!request.world.offline() || kind->role == Role::kResource) {
    if (kind->role == Role::kPort) line.goes_stale = true;
    return kind->open(request);
  }
  if (!line.listens) return;
  if (request.world.recording() == nullptr)
    throw Error(
        "this is a live input: play the piece, or give a recording of the input with --recorded FILE");
  line.recorded = request.world.recording()->of(line.name_text);
}

}  // namespace runnel::world
