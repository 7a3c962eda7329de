#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>

#include "server/control/play.hpp"

namespace runnel::control {

/// Owns the plays that the audio thread has, until it hands them back. The control thread's.
class Roster {
 public:
  using Plays = std::map<std::uint64_t, std::shared_ptr<Play>>;  // by id

  const Plays& plays() const { return plays_; }

  /// How many slots would be in use with these plays added.
  std::size_t slots_with(std::span<const std::shared_ptr<Play>> more) const {
    std::set<std::string_view> opened;
    for (const auto& play : more) {
      if (!plays_in_slot_.contains(play->slot)) opened.insert(play->slot);
    }
    return plays_in_slot_.size() + opened.size();
  }

  void add(const std::shared_ptr<Play>& play) {
    plays_.emplace(play->id, play);
    ++plays_in_slot_[play->slot];
  }

  void remove(const Play& play) {
    if (--plays_in_slot_[play.slot] == 0) plays_in_slot_.erase(play.slot);
    plays_.erase(std::uint64_t{play.id});
  }

 private:
  Plays plays_;
  std::map<std::string, std::size_t> plays_in_slot_;
};

}  // namespace runnel::control
