#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "server/engine/pool.hpp"

#if defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>
#define RUNNEL_POISON(memory, bytes) ASAN_POISON_MEMORY_REGION(memory, bytes)
#define RUNNEL_UNPOISON(memory, bytes) ASAN_UNPOISON_MEMORY_REGION(memory, bytes)
#else
#define RUNNEL_POISON(memory, bytes) static_cast<void>(0)
#define RUNNEL_UNPOISON(memory, bytes) static_cast<void>(0)
#endif

namespace runnel::engine {

/// The memory of one performance: free lists by size, over pages of the pool. Only the thread that owns
/// the performance uses it. Destroying it gives every page back without visiting what is in them.
class Heap {
 public:
  Heap(Pool& pool, std::size_t max_bytes) : pool_(pool), max_pages_(max_bytes / Pool::kPageBytes) {}
  ~Heap();
  Heap(const Heap&) = delete;
  Heap& operator=(const Heap&) = delete;

  /// Null when the pool or this heap's share of it is used up. From 256 bytes up, aligned for any vector.
  void* allocate(std::size_t bytes) {
    if (bytes > kLargest) return allocate_run(bytes);
    const std::size_t size_class = class_of(bytes);
    Free* cell = free_[size_class];
    if (cell == nullptr) return carve(size_class, bytes);
    RUNNEL_UNPOISON(cell, bytes < sizeof(Free) ? sizeof(Free) : bytes);
    free_[size_class] = cell->next;
    return cell;
  }

  void free(void* memory, std::size_t bytes) {
    if (bytes > kLargest) return free_run(memory);
    const std::size_t size_class = class_of(bytes);
    RUNNEL_UNPOISON(memory, sizeof(Free));
    auto* cell = static_cast<Free*>(memory);
    cell->next = free_[size_class];
    free_[size_class] = cell;
    RUNNEL_POISON(memory, size_of(size_class));
  }

  std::size_t held_bytes() const { return pages_ * Pool::kPageBytes; }
  std::size_t max_bytes() const { return max_pages_ * Pool::kPageBytes; }
  std::byte* base() const { return pool_.base(); }

 private:
  struct Free {
    Free* next;
  };
  struct alignas(64) Run {
    Run* previous;
    Run* next;
    std::size_t pages;
  };

  // Classes step by 16 bytes up to 256, and then by a quarter of the power of two below.
  static constexpr std::size_t kFineClasses = 16;
  static constexpr std::size_t kLargest = 14336;

  static std::size_t class_of(std::size_t bytes) {
    if (bytes <= 256) return bytes == 0 ? 0 : (bytes - 1) / 16;
    const auto power = static_cast<std::size_t>(63 - std::countl_zero(bytes - 1));
    return kFineClasses + (power - 8) * 4 + (((bytes - 1) >> (power - 2)) & 3U);
  }
  static std::size_t size_of(std::size_t size_class) {
    if (size_class < kFineClasses) return (size_class + 1) * 16;
    const std::size_t coarse = size_class - kFineClasses;
    return (std::size_t{64} << (coarse / 4)) * (5 + coarse % 4);
  }

  void* carve(std::size_t size_class, std::size_t bytes);
  void* allocate_run(std::size_t bytes);
  void free_run(void* memory);

  Pool& pool_;
  std::size_t max_pages_;
  std::size_t pages_ = 0;
  Run* runs_ = nullptr;
  std::byte* low_ = nullptr;   // the unused middle of the newest page: aligned sizes are cut from its
  std::byte* high_ = nullptr;  // low end, and fine ones from its high end
  std::array<Free*, kFineClasses + 24> free_{};
};

}  // namespace runnel::engine
