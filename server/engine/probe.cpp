#include "server/engine/probe.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

#include "shared/hash.hpp"

namespace runnel::engine {

void Probe::begin_block() {
  current_ = -1;
  for (Node& node : std::span(nodes_.data(), size_)) {
    node.seen = 0;
    node.last_cursor = nullptr;
  }
}

int Probe::find_or_add(Site site) {
  for (std::uint64_t place = hash_pair(site, static_cast<std::uint64_t>(current_));; ++place) {
    std::uint16_t& entry = places_[place % places_.size()];
    if (entry == 0 && overflowed()) return -1;
    if (entry == 0) {
      nodes_[size_] = {.site = site, .parent = current_};
      entry = static_cast<std::uint16_t>(++size_);
    }
    if (nodes_[entry - 1].site == site && nodes_[entry - 1].parent == current_) return entry - 1;
  }
}

bool Probe::enter(Site site, const void* cursor) {
  // An operation that is played by several cursors, one inside another, is still one node.
  const int index = current_ >= 0 && nodes_[current_].site == site ? -1 : find_or_add(site);
  if (index < 0) return false;
  Node& node = nodes_[current_ = index];
  if (std::exchange(node.last_cursor, cursor) == cursor) return false;
  node.count = std::max(node.count, ++node.seen);
  return true;
}

void Probe::leave(int parent, double seconds) {
  if (current_ != parent) nodes_[current_].seconds += seconds;
  current_ = parent;
}

void Probe::note(const Fact& fact) {
  if (current_ < 0) return;
  auto& facts = nodes_[current_].facts;
  auto* place = std::ranges::find_if(facts, [&](const Fact& held) {
    return held.name == nullptr || std::string_view(held.name) == fact.name;
  });
  if (place != facts.end()) *place = fact;
}

void Probe::note_waiting(Site site) { find_or_add(site); }

void Probe::move_time(int node, double seconds) {
  for (int at = current_; at >= 0; at = nodes_[at].parent) nodes_[at].seconds -= seconds;
  for (int at = node; at >= 0; at = nodes_[at].parent) nodes_[at].seconds += seconds;
}

}  // namespace runnel::engine
