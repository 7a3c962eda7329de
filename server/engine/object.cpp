#include "server/engine/object.hpp"

#include <atomic>

#include "shared/hash.hpp"

namespace runnel::engine {
namespace {

// A doomed object links to the next through its spent count, as a distance into the pool.
constexpr std::size_t kLinkUnit = 16;
constexpr int kMaxDisposalDepth = 24;

}  // namespace

Identity Object::identify() const {
  // An address would not do, since the heap uses it again.
  static constinit std::atomic<std::uint64_t> made{0};
  return {hash_pair(kGoldenStep, made.fetch_add(1, std::memory_order_relaxed)), 0};
}

void Object::dispose() const {
  Runtime& state = runtime();
  auto* object = const_cast<Object*>(this);
  if (state.disposal_depth == kMaxDisposalDepth) {
    const auto* next = reinterpret_cast<const std::byte*>(state.doomed);
    references_ = next == nullptr ? 0 : static_cast<std::uint32_t>((next - state.heap.base()) / kLinkUnit);
    state.doomed = object;
    return;
  }
  ++state.disposal_depth;
  while (true) {
    const std::size_t bytes = object->bytes_;
    object->~Object();
    state.heap.free(object, bytes);
    if (state.disposal_depth > 1 || state.doomed == nullptr) break;
    object = state.doomed;
    const std::size_t link = object->references_ * kLinkUnit;
    state.doomed = link == 0 ? nullptr : reinterpret_cast<Object*>(state.heap.base() + link);
  }
  --state.disposal_depth;
}

}  // namespace runnel::engine
