#pragma once

#include "server/engine/block.hpp"

namespace runnel::engine {

/// Where the voices of one block are summed. Mono, wide and exact sound are kept apart until the end, so
/// that each voice adds in its own format.
class Bus {
 public:
  /// Voices put by, to be computed side by side.
  class Backlog : public Object {
   public:
    virtual void finish(Bus& bus) = 0;
  };

  explicit Bus(int frames) : frames_(frames), mono_(frames), wide_(frames), exact_(frames) {}

  int frames() const { return frames_; }

  // Each is silent until something is added to it.
  float* mono();
  double* exact();

  /// Makes room for `channels`; pointers from earlier calls may then be stale.
  void widen(int channels);
  float* channel(int index) const { return wide_.singles(index); }

  /// Adds the sums of a bus of the same length.
  void absorb(Bus& other);

  /// Moves the sum to `out`.
  void finish(Block& out);

  Ref<Backlog> backlog;

 private:
  int frames_;
  Block mono_;
  Block wide_;
  Block exact_;
};

/// How a voice reaches a bus. Gain and position travel down to the voice, so that it needs no block of
/// its own on the way up.
struct Send {
  Bus* bus = nullptr;
  double gain = 1;
  bool panned = false;  // then it goes to two channels, at these further gains
  float left = 1;
  float right = 1;

  void add(Block& block, int at, int count) const;
};

class Cursor;

/// The whole of `pull` for a cursor whose work is done in its own `mix`.
int pull_by_mixing(Cursor& cursor, Block& out, int count);

}  // namespace runnel::engine
