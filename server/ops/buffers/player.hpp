#pragma once

#include <optional>

#include "server/ops/buffers/reel.hpp"
#include "server/ops/knobs.hpp"

namespace runnel::ops {

/// Plays a reel from its beginning, or from its end if the speed is negative at first.
class Player final : public Cloning<Player, Cursor> {
 public:
  struct Manner {
    double speed = 1;
    std::optional<Knobs<2>> bends = {};  // a factor on the speed, and semitones
    bool linear = false;
    double stop = kNever;  // a frame of the reel; only for one played straight through
  };

  Player(Reel reel, const Context& context, Manner manner);

  int pull(Block& out, int count) override;
  std::int64_t skip(std::int64_t count) override;
  double stop() const override;

 private:
  void start(double speed);
  bool inside() const;
  std::int64_t steps_left(std::int64_t most) const;
  void advance(double frames);
  int copy(Block& out, int count);

  Reel reel_;
  Manner manner_;
  double position_ = 0;
  std::int64_t played_ = 0;
  bool started_ = false;
};

}  // namespace runnel::ops
