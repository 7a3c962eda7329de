#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/control/commands/offline_piece.hpp"
#include "server/control/scores/note.hpp"

namespace runnel::control {

using Channels = std::vector<std::vector<float>>;

/// One playing of a piece that nobody hears, to learn its notes or its samples. A piece whose value is an
/// event stream or a pattern is played by `audition`.
class Rehearsal {
 public:
  enum class Keeps : std::uint8_t { kNotes, kSound, kNotesOrElseSound };

  void add_flags(CommandLine& line);

  /// A piece known to be endless is played for `glimpse` seconds; without that it is an Error.
  void play(OfflinePiece& offline, Keeps keeps, std::optional<double> glimpse = {});

  Notes notes;
  Channels channels{1};
  double seconds = 0;  // that were played

 private:
  std::optional<double> wanted_seconds_;
  double most_seconds_ = 3600;
  engine::Tempo tempo_;
};

/// Writes a whole file, or standard output for "-". Throws Error.
void write_output(const std::string& path, std::string_view bytes);

}  // namespace runnel::control
