#pragma once

#include <optional>
#include <string_view>

namespace runnel {

struct PitchName {
  int semitone = 0;  // above C; a flat or sharp may take it outside 0 to 11
  std::optional<int> octave;
  std::string_view rest;  // what followed
};

/// Reads a letter, then sharps (`s`, `#`) or flats (`f`, `b`), then perhaps the octave's digit.
constexpr std::optional<PitchName> read_pitch_name(std::string_view text) {
  constexpr std::string_view kLetters = "c.d.ef.g.a.b";
  const std::size_t letter =
      text.empty() || text[0] < 'A' ? kLetters.npos : kLetters.find(static_cast<char>(text[0] | 0x20));
  if (letter == kLetters.npos) return std::nullopt;
  PitchName pitch{static_cast<int>(letter), std::nullopt, text.substr(1)};
  for (; !pitch.rest.empty() && std::string_view("s#fb").find(pitch.rest[0]) != kLetters.npos;
       pitch.rest.remove_prefix(1)) {
    pitch.semitone += pitch.rest[0] == 's' || pitch.rest[0] == '#' ? 1 : -1;
  }
  if (!pitch.rest.empty() && pitch.rest[0] >= '0' && pitch.rest[0] <= '9') {
    pitch.octave = pitch.rest[0] - '0';
    pitch.rest.remove_prefix(1);
  }
  return pitch;
}

}  // namespace runnel
