#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "server/control/scores/note.hpp"

namespace runnel::control {

// Each gives the bytes of a file, and throws Error for a note that the format cannot hold.

/// A Standard MIDI File with a tempo track, and a track for each channel.
std::string midi_file(const Notes& notes, double beats_per_minute);

/// One `i` statement for each note, with the named fields from p4 on.
std::string csound_score(const Notes& notes, const std::vector<std::string>& fields);

/// That score with an orchestra of plain tones.
std::string csound_piece(const Notes& notes, const std::vector<std::string>& fields);

/// For `scsynth -N`. `definitions` are the contents of .scsyndef files.
std::string scsynth_score(const Notes& notes, const std::vector<std::string>& definitions);

std::string json_score(const Notes& notes);

/// The last `size` bytes of a number, the most significant first.
inline std::string big_endian(std::uint64_t number, int size) {
  std::string bytes;
  while (size-- > 0) bytes += static_cast<char>(number >> (8 * size));
  return bytes;
}

}  // namespace runnel::control
