#include "server/engine/pool.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <bit>
#include <new>

namespace runnel::engine {
namespace {

constexpr std::size_t kBits = 64;

/// The bits of one word that pages [first, end) occupy, where `first` lies in that word.
std::uint64_t bits_from(std::size_t first, std::size_t end) {
  const std::size_t count = std::min(end - first, kBits - first % kBits);
  return (count == kBits ? ~std::uint64_t{0} : (std::uint64_t{1} << count) - 1) << (first % kBits);
}

std::size_t next_word(std::size_t page) { return (page / kBits + 1) * kBits; }

}  // namespace

Pool::Pool(std::size_t bytes, bool prefault)
    : pages_(std::max<std::size_t>(bytes / kPageBytes, 1)), taken_((pages_ + kBits - 1) / kBits) {
  const int flags = MAP_PRIVATE | MAP_ANONYMOUS | (prefault ? MAP_POPULATE : MAP_NORESERVE);
  void* memory = mmap(nullptr, capacity_bytes(), PROT_READ | PROT_WRITE, flags, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  base_ = static_cast<std::byte*>(memory);
}

Pool::~Pool() { munmap(base_, capacity_bytes()); }

std::byte* Pool::take(std::size_t pages) {
  std::size_t first = 0;  // of the run of free pages that ends at `page`
  for (std::size_t page = 0; page < pages_ && first + pages <= pages_;) {
    const std::uint64_t word = taken_[page / kBits].load(std::memory_order_relaxed) >> (page % kBits);
    if ((word & 1U) != 0) {
      first = page += static_cast<std::size_t>(std::countr_one(word));
      continue;
    }
    page = std::min(next_word(page), page + static_cast<std::size_t>(std::countr_zero(word)));
    if (page - first < pages) continue;
    if (claim(first, pages)) {
      used_.fetch_add(pages, std::memory_order_relaxed);
      return base_ + first * kPageBytes;
    }
    page = ++first;  // another thread got there first
  }
  return nullptr;
}

void Pool::give_back(std::byte* first, std::size_t pages) {
  used_.fetch_sub(pages, std::memory_order_relaxed);
  clear(static_cast<std::size_t>(first - base_) / kPageBytes, pages);
}

bool Pool::claim(std::size_t first, std::size_t pages) {
  for (std::size_t page = first; page < first + pages; page = next_word(page)) {
    const std::uint64_t bits = bits_from(page, first + pages);
    const std::uint64_t before = taken_[page / kBits].fetch_or(bits, std::memory_order_acquire);
    if ((before & bits) != 0) {
      taken_[page / kBits].fetch_and(~(bits & ~before), std::memory_order_release);
      clear(first, page - first);
      return false;
    }
  }
  return true;
}

void Pool::clear(std::size_t first, std::size_t pages) {
  for (std::size_t page = first; page < first + pages; page = next_word(page)) {
    taken_[page / kBits].fetch_and(~bits_from(page, first + pages), std::memory_order_release);
  }
}

}  // namespace runnel::engine
