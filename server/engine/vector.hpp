#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>

#include "server/engine/runtime.hpp"

namespace runnel::engine {

/// std::vector in the current performance's heap.
template <class T>
class Vector {
 public:
  Vector() = default;
  explicit Vector(std::size_t size) { resize(size); }
  Vector(const Vector& other) {
    reserve(other.size_);
    std::uninitialized_copy_n(other.items_, other.size_, items_);
    size_ = other.size_;
  }
  Vector(Vector&& other) noexcept { swap(other); }
  Vector& operator=(Vector other) noexcept {
    swap(other);
    return *this;
  }
  ~Vector() {
    clear();
    if (items_ != nullptr) deallocate(items_, capacity_ * sizeof(T));
  }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* data() const { return items_; }
  T* begin() const { return items_; }
  T* end() const { return items_ + size_; }
  T& operator[](std::size_t index) const { return items_[index]; }
  T& front() const { return items_[0]; }
  T& back() const { return items_[size_ - 1]; }

  void reserve(std::size_t capacity) {
    if (capacity <= capacity_) return;
    if (capacity > std::size_t{1} << 40U) run_out_of_memory();
    T* items = static_cast<T*>(allocate(capacity * sizeof(T)));
    std::uninitialized_move_n(items_, size_, items);
    std::destroy_n(items_, size_);
    if (items_ != nullptr) deallocate(items_, capacity_ * sizeof(T));
    items_ = items;
    capacity_ = capacity;
  }

  /// New elements are zero or empty.
  void resize(std::size_t size) {
    if (size > size_) {
      reserve(size > capacity_ && size < capacity_ * 2 ? capacity_ * 2 : size);
      std::uninitialized_value_construct(items_ + size_, items_ + size);
    } else {
      std::destroy(items_ + size, items_ + size_);
    }
    size_ = size;
  }

  void push_back(T item) {
    if (size_ == capacity_) reserve(capacity_ == 0 ? 2 : capacity_ * 2);
    new (items_ + size_) T(std::move(item));
    ++size_;
  }
  void pop_back() { std::destroy_at(items_ + --size_); }
  void clear() {
    std::destroy_n(items_, size_);
    size_ = 0;
  }

  /// Visits each element once, in order, and keeps those for which `keep` says true.
  template <class Keep>
  void keep_if(Keep keep) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      if (!keep(items_[i])) continue;
      if (kept != i) items_[kept] = std::move(items_[i]);
      ++kept;
    }
    while (size_ > kept) pop_back();
  }

  void swap(Vector& other) noexcept {
    std::swap(items_, other.items_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

 private:
  T* items_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace runnel::engine
