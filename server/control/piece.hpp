#pragma once

#include <atomic>
#include <cstdint>
#include <string>

#include "server/control/piece_host.hpp"
#include "server/control/workshop.hpp"
#include "server/engine/stage/track.hpp"

namespace runnel::control {

/// A tree on its way to being heard: its program, its host and its performance. Until it is prepared it
/// belongs to one worker.
class Piece : public engine::Track {
 public:
  Piece() = default;
  ~Piece() { performance.reset(); }
  Piece(const Piece&) = delete;
  Piece& operator=(const Piece&) = delete;

  /// These throw Error for a mistake in the piece.
  void compile(Workshop& workshop, language::TreePointer tree, const Library& library, std::uint64_t seed);
  void prepare(const char* through = nullptr);  // see Performance::prepare
  std::string evaluate(std::size_t take);

  /// Any thread: long work on it may stop early.
  void cancel() { cancelled_ = true; }
  bool cancelled() const { return cancelled_; }

  Error explain(const engine::Notice& notice) const;
  const language::Program& program() const { return program_; }
  PieceHost& host() { return *host_; }

  /// Null unless it is journalled or replayed; set before `compile`.
  std::shared_ptr<Sources> sources;

 private:
  [[noreturn]] void throw_fault();

  std::atomic<bool> cancelled_{false};
  language::Program program_;
  PieceHost* host_ = nullptr;  // the performance owns it
};

}  // namespace runnel::control
