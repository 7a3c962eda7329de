#pragma once

#include <cstdint>
#include <vector>

#include "server/engine/room.hpp"

namespace runnel::audience {

/// A room for an offline render, in which made-up members arrive over the first seconds and play whatever
/// controls the piece shows. The same seed gives the same crowd.
class SimulatedCrowd {
 public:
  SimulatedCrowd(std::size_t members, int rate, std::uint64_t seed);

  engine::Room& room() { return room_; }

  /// Before the block that starts at `frame`.
  void advance(std::int64_t frame);

 private:
  void act(engine::MemberId member, const engine::Room::Control& control);
  void post(const engine::RoomEvent& event);

  /// From 0 to 1, and the same for the same words.
  double chance(std::uint64_t a, std::uint64_t b) const;

  engine::Room room_;
  std::size_t members_;
  int rate_;
  std::uint64_t seed_;
  std::uint64_t step_ = 0;
  std::size_t joined_ = 0;
};

}  // namespace runnel::audience
