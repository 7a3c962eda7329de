#include "server/engine/stateful.hpp"

#include <typeinfo>

#include "server/engine/applied.hpp"

namespace runnel::engine {

namespace {

/// Keys lead to their owners in no order, and waiting for each in turn would take most of a block.
void fetch(const Vector<Stateful*>& owners) {
  constexpr std::size_t kUsualBytes = 256;
  for (const Stateful* owner : owners) {
    for (std::size_t at = 0; owner != nullptr && at < kUsualBytes; at += 64)
      __builtin_prefetch(reinterpret_cast<const std::byte*>(owner) + at, 0, 2);
  }
}

}  // namespace

void StateIndex::take_from(const StateIndex& old) const {
  fetch(owners);
  fetch(old.owners);
  const Entry* from = old.entries.begin();
  for (const Entry& entry : entries) {
    while (from != old.entries.end() && from->key < entry.key) ++from;
    if (from == old.entries.end() || from->key != entry.key) continue;
    Stateful* taker = owners[entry.owner];
    const Stateful* giver = old.owners[from->owner];
    if (taker != nullptr && giver != nullptr && typeid(*taker) == typeid(*giver))
      taker->take_state(entry.part, *giver, from->part);
    ++from;
  }
}

Stateful::~Stateful() {
  if (owner_ != kUnlisted) runtime().states->owners[owner_] = nullptr;
}

bool Stateful::wanted() { return runtime().states != nullptr && runtime().states->open; }

std::uint64_t Stateful::key_for(const Opening& opening, std::uint64_t content) {
  const bool keyed = opening.context.ambience && opening.context.ambience->key != 0;
  return hash_pair(opening.call.operation.identify().content,
                   keyed ? opening.context.ambience->key : content);
}

void Stateful::keep(std::uint64_t key, std::uint32_t part) {
  if (!wanted()) return;
  StateIndex& index = *runtime().states;
  if (owner_ == kUnlisted) {
    owner_ = static_cast<std::uint32_t>(index.owners.size());
    index.owners.push_back(this);
  }
  index.entries.push_back({key, owner_, part});
}

void Stateful::keep_as_effect(const Opening& opening) {
  // An effect on notes rings on in the old performance, along with them.
  if (!wanted() || (opening.stream.traits & kPerforms) != 0) return;
  std::uint64_t settings = 0;
  for (std::size_t i = 0; i < opening.size(); ++i) {
    if (i != opening.call.operation.subject(opening.call))
      settings = hash_pair(settings, identify(opening[i]).content);
  }
  keep(key_for(opening, settings));
}

}  // namespace runnel::engine
