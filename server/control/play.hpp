#pragma once

#include <cstdint>
#include <string>

#include "server/control/piece.hpp"

namespace runnel::control {

struct Following;

/// A piece that was sent to a slot. Every track on the stage is one; these fields are the control thread's.
struct Play final : Piece {
  std::string slot;
  std::uint64_t id = 0;
  std::uint64_t seed = 0;
  std::int64_t frame = 0;   // where it starts
  bool superseded = false;  // a later request kept it off the stage
  std::shared_ptr<engine::Relay> relay_kept;
  bool faulted = false;
  bool fetching = false;  // a worker is loading sounds for it
  std::shared_ptr<engine::Watch> last_watch;
  std::shared_ptr<Following> following;  // once someone has asked what it does
};

}  // namespace runnel::control
