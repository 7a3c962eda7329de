#include "server/engine/heap.hpp"

#include <new>

namespace runnel::engine {

Heap::~Heap() {
  while (runs_ != nullptr) free_run(runs_ + 1);
}

void* Heap::carve(std::size_t size_class, [[maybe_unused]] std::size_t bytes) {
  const std::size_t size = size_of(size_class);
  if (static_cast<std::size_t>(high_ - low_) < size) {
    constexpr std::size_t kUsable = Pool::kPageBytes - sizeof(Run);
    auto* page = static_cast<std::byte*>(allocate_run(kUsable));
    if (page == nullptr) return nullptr;
    RUNNEL_POISON(page, kUsable);
    low_ = page;
    high_ = page + kUsable;
  }
  std::byte* memory = size % 64 == 0 ? (low_ += size) - size : high_ -= size;
  RUNNEL_UNPOISON(memory, bytes);
  return memory;
}

void* Heap::allocate_run(std::size_t bytes) {
  if (bytes > max_bytes()) return nullptr;
  const std::size_t pages = (bytes + sizeof(Run) + Pool::kPageBytes - 1) / Pool::kPageBytes;
  std::byte* memory = pages_ + pages <= max_pages_ ? pool_.take(pages) : nullptr;
  if (memory == nullptr) return nullptr;
  Run* run = new (memory) Run{nullptr, runs_, pages};
  if (runs_ != nullptr) runs_->previous = run;
  runs_ = run;
  pages_ += pages;
  return run + 1;
}

void Heap::free_run(void* memory) {
  Run* run = static_cast<Run*>(memory) - 1;
  (run->previous != nullptr ? run->previous->next : runs_) = run->next;
  if (run->next != nullptr) run->next->previous = run->previous;
  pages_ -= run->pages;
  RUNNEL_UNPOISON(run, run->pages * Pool::kPageBytes);
  pool_.give_back(reinterpret_cast<std::byte*>(run), run->pages);
}

}  // namespace runnel::engine
