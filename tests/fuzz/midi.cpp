#include <cmath>
#include <map>

#include "server/world/midi_file.hpp"
#include "shared/error.hpp"
#include "tests/fuzz/targets.hpp"

namespace runnel::fuzz {

void midi(std::string_view bytes) {
  std::vector<engine::TimedMidi> score;
  try {
    score = world::read_midi_file(bytes);
  } catch (const Error& error) {
    const std::string_view cause = error.what();
    return require(mentions(cause, "at byte") || mentions(cause, "MThd") || mentions(cause, "of type"),
                   "an error names the byte, or the kind of file", cause);
  }
  double now = 0;
  std::map<std::array<unsigned, 3>, int> sounding;
  for (const auto& [start, dur, message, track] : score) {
    require(start >= now && dur >= 0 && std::isfinite(start + dur), "time is finite and never goes back");
    now = start;
    require(message[0] >= 0x80 && message[0] < 0xF0 && message[1] < 0x80 && message[2] < 0x80,
            "each message is a channel's, with seven bits in its data");
    int& notes = sounding[{track, message[0] & 0x0FU, message[1]}];
    if (message[0] >> 4U == 0x9) ++notes;
    if (message[0] >> 4U == 0x8 && notes > 0) --notes;
  }
  for (const auto& [key, notes] : sounding) require(notes == 0, "every note that begins also ends");
}

}  // namespace runnel::fuzz
