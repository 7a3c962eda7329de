#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "server/control/piece.hpp"
#include "shared/command_line.hpp"

namespace runnel::audience {
class SimulatedCrowd;
}

namespace runnel::control {

/// "place: cause", and the line with a caret if it is in the piece that was compiled last.
std::string with_excerpt(const Error& error);

/// The piece named on the command line of an offline command.
class OfflinePiece {
 public:
  OfflinePiece() = default;
  ~OfflinePiece();
  OfflinePiece(const OfflinePiece&) = delete;
  OfflinePiece& operator=(const OfflinePiece&) = delete;

  Workshop::Options& options() { return options_; }

  /// Adds the flags that such commands share, after the command's own, and parses.
  void parse(CommandLine& line, Arguments arguments);

  /// Reads and compiles it. From here on, SIGINT and SIGTERM cancel it. Throws Error.
  Piece& compile();

  /// Between blocks: lets the simulated crowd, if there is one, act up to this frame.
  void advance_crowd(std::int64_t frame);

  /// Prints what the performance has to say. Throws Error if it has stopped or was cancelled.
  void print_notices();

  /// The file that was named, or "" for a piece given as text.
  const std::string& path() const { return path_; }

  /// Whether a voice has had a fault.
  bool faulted() const { return faulted_; }

 private:
  std::string path_;
  std::string text_;
  std::vector<std::string> feeds_;
  std::optional<std::uint64_t> seed_;
  Workshop::Options options_{.limits = {}, .media = {}, .offline = true};
  std::size_t crowd_size_ = 0;
  std::shared_ptr<audience::SimulatedCrowd> crowd_;
  std::optional<Workshop> workshop_;
  Piece piece_;
  engine::Notice notice_;
  bool faulted_ = false;
};

}  // namespace runnel::control
