#pragma once

#include <array>
#include <atomic>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "server/engine/link.hpp"

namespace runnel::world {

class World;
struct Line;

/// The links of one piece.
class Lines {
 public:
  /// Finds a file that the piece may read, or throws Error.
  using FindFile = std::function<std::filesystem::path(const std::string& name)>;

  Lines(World& world, FindFile find_file) : world_(world), find_file_(std::move(find_file)) {}
  Lines(const Lines&) = delete;
  ~Lines();

  // For the thread that has the piece; see engine::Host.
  engine::Link* find(const engine::LinkAddress& address, bool may_wait);
  void keep_spares();

  /// Any thread: whether `attend` has something to do.
  bool need_attention() const;

  /// One worker at a time: opens what the audio thread has asked for, and closes what it no longer reads.
  void attend();

  /// Answers a line that is wanted.
  void open(Line& line);

 private:
  static constexpr std::size_t kMostLines = 64;
  static constexpr std::size_t kSpares = 4;

  bool lacks_spares() const;
  void make_line();

  World& world_;
  FindFile find_file_;
  std::array<std::shared_ptr<Line>, kMostLines> lines_;  // each is set once, before made_ passes it
  std::atomic<std::size_t> made_{0};
  std::atomic<std::size_t> named_{0};
  std::atomic<bool> wants_spares_{false};
};

}  // namespace runnel::world
