#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "server/engine/notice.hpp"

namespace runnel::engine {

/// What a performance is doing, as seen by following its pulls. It has a fixed size: like siblings share a
/// node, and what does not fit is counted under its parent. The thread that renders fills it.
class Probe {
 public:
  /// Its texts are constants of the program, never the piece's.
  struct Fact {
    const char* name = nullptr;
    const char* words = nullptr;  // in place of the number
    double number = 0;
  };

  struct Node {
    Site site = 0;
    int parent = -1;
    int count = 0;       // the most cursors it stood for in one block
    double seconds = 0;  // its children's included
    std::array<Fact, 4> facts{};
    int lanes = 0;  // the most voices that one of its own ran side by side with, itself included
    int seen = 0;   // in this block
    const void* last_cursor = nullptr;
  };

  void begin_block();

  /// Makes the node for a cursor the current one. False if it has no place, or was entered just before.
  bool enter(Site site, const void* cursor);
  void leave(int parent, double seconds);

  /// Notes something about the current node, or replaces the fact of that name.
  void note(const char* name, double number) { note({name, nullptr, number}); }
  void note(const char* name, const char* words) { note({name, words, 0}); }

  /// Adds a child that is not playing, such as a part of a sequence that is still to come.
  void note_waiting(Site site);

  /// For work done later on behalf of `node`, while another is the current one.
  void move_time(int node, double seconds);

  void note_lanes(int node, int lanes) {
    if (node >= 0 && lanes > nodes_[node].lanes) nodes_[node].lanes = lanes;
  }

  int current() const { return current_; }
  std::span<const Node> nodes() const { return {nodes_.data(), size_}; }
  bool overflowed() const { return size_ == nodes_.size(); }

 private:
  void note(const Fact& fact);
  int find_or_add(Site site);

  std::array<Node, 1024> nodes_{};
  std::array<std::uint16_t, 2048> places_{};  // a hash table of indices, from 1
  std::size_t size_ = 0;
  int current_ = -1;
};

}  // namespace runnel::engine
