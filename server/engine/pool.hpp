#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace runnel::engine {

/// The pages from which every performance builds its heap. Lock-free, so the audio thread and the
/// workers share it.
class Pool {
 public:
  static constexpr std::size_t kPageBytes = std::size_t{32} << 10U;

  /// `prefault` touches every page now, so that the audio thread never waits for the kernel. Without
  /// it an unused page costs no memory. Throws std::bad_alloc.
  Pool(std::size_t bytes, bool prefault);
  ~Pool();
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;

  /// Adjacent pages, or null.
  std::byte* take(std::size_t pages);
  void give_back(std::byte* first, std::size_t pages);

  std::byte* base() const { return base_; }
  std::size_t capacity_bytes() const { return pages_ * kPageBytes; }
  std::size_t used_bytes() const { return used_.load(std::memory_order_relaxed) * kPageBytes; }

 private:
  bool claim(std::size_t first, std::size_t pages);
  void clear(std::size_t first, std::size_t pages);

  std::size_t pages_;
  std::byte* base_ = nullptr;
  std::vector<std::atomic<std::uint64_t>> taken_;  // a bit for each page
  std::atomic<std::size_t> used_{0};
};

}  // namespace runnel::engine
