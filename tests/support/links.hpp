#pragma once

#include <memory>
#include <vector>

#include "server/engine/link.hpp"

namespace runnel::tests {

/// A world without sockets. `(tcp-in 1)` brings the numbers 1 to 6, one in each 100 frames, and then ends;
/// `(udp-in 2)` always has 5000 more; other inputs are silent. Every MIDI file holds two notes, and every
/// plug-in passes its input on and clicks for each message.
class Links {
 public:
  Links();
  ~Links();

  engine::Link* find(const engine::LinkAddress& address, bool may_wait);

 private:
  struct Fake;
  std::vector<std::unique_ptr<Fake>> links_;
};

}  // namespace runnel::tests
