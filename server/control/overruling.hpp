#pragma once

#include <algorithm>
#include <cstdint>
#include <unordered_map>

#include "server/engine/stage/command.hpp"

namespace runnel::control {

/// Remembers which commands make earlier plays pointless, by the same rules as the stage. `order` counts
/// requests as they arrive, from 1.
class Overruling {
 public:
  void note(const engine::Command& command, std::uint64_t order) {
    if (command.at) return;
    if (const auto* play = std::get_if<engine::Play>(&command.action)) {
      raise(replaced_[play->slot], order);
    } else if (const auto* stop = std::get_if<engine::Stop>(&command.action)) {
      raise(stop->slot ? stopped_[*stop->slot] : all_stopped_, order);
    } else if (std::holds_alternative<engine::Panic>(command.action)) {
      raise(all_stopped_, order);
    }
  }

  bool overrules(const engine::Command& command, std::uint64_t order) const {
    const auto* play = std::get_if<engine::Play>(&command.action);
    if (play == nullptr) return false;
    const auto later = [&](const Orders& orders) {
      const auto found = orders.find(play->slot);
      return found != orders.end() && found->second > order;
    };
    return all_stopped_ > order || later(stopped_) || (!command.at && later(replaced_));
  }

 private:
  using Orders = std::unordered_map<engine::SlotKey, std::uint64_t>;

  static void raise(std::uint64_t& latest, std::uint64_t order) { latest = std::max(latest, order); }

  std::uint64_t all_stopped_ = 0;
  Orders stopped_;
  Orders replaced_;
};

}  // namespace runnel::control
