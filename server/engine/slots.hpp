#pragma once

#include <memory>

#include "server/engine/value.hpp"

namespace runnel::engine {

/// A fixed number of values, on the stack when they are few.
class Slots {
 public:
  explicit Slots(std::size_t size)
      : size_(size), values_(static_cast<Value*>(size <= kFew ? memory_ : allocate(size * sizeof(Value)))) {
    std::uninitialized_value_construct_n(values_, size_);
  }
  Slots(const Slots&) = delete;
  Slots& operator=(const Slots&) = delete;
  ~Slots() {
    std::destroy_n(values_, size_);
    if (size_ > kFew) deallocate(values_, size_ * sizeof(Value));
  }

  Value& operator[](std::size_t index) const { return values_[index]; }
  operator Arguments() const { return {values_, size_}; }

 private:
  static constexpr std::size_t kFew = 6;

  alignas(Value) std::byte memory_[kFew * sizeof(Value)];
  std::size_t size_;
  Value* values_;
};

}  // namespace runnel::engine
