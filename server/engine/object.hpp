#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <type_traits>
#include <utility>

#include "server/engine/runtime.hpp"

namespace runnel::engine {

/// What a value may do when played or called. A value has every trait of the values it is made from.
using Traits = std::uint16_t;
inline constexpr Traits kChance = 1U << 0U;    // it depends on the seed
inline constexpr Traits kLive = 1U << 1U;      // it has effects or hears the world: never read it ahead
inline constexpr Traits kSlow = 1U << 2U;      // it may work for long before its first element
inline constexpr Traits kWide = 1U << 3U;      // it may have several channels
inline constexpr Traits kShifted = 1U << 4U;   // part of it may begin before or after its start
inline constexpr Traits kLate = 1U << 5U;      // it may open streams after its own start
inline constexpr Traits kTraced = 1U << 6U;    // it depends on a stand-in for a loop or a parameter
inline constexpr Traits kPerforms = 1U << 7U;  // it plays notes that ring on when it is replaced
inline constexpr Traits kUsesDesk = 1U << 8U;  // it may call `dirt`, whose notes share cut groups and orbits
inline constexpr Traits kAwaits = 1U << 9U;    // it may be made from events that have not happened yet

/// Two hashes of what a value is made from.
struct Identity {
  std::uint64_t content = 0;  // equal for values that behave alike
  std::uint64_t chance = 0;   // picks a voice's seed; blind to what a mix holds, so that voices can be added
};

/// Something counted by references, in the current performance's heap. An object that `make` did not make
/// is a constant of a program: it is not counted, so any number of threads may share it.
class Object {
 public:
  Object() = default;
  Object(const Object& other) : traits(other.traits) {}
  Object& operator=(const Object&) = delete;
  virtual ~Object() = default;

  /// By default an object is like no other.
  virtual Identity identify() const;

  void retain() const {
    if (bytes_ != 0) ++references_;
  }
  void release() const {
    if (bytes_ != 0 && --references_ == 0) dispose();
  }
  bool shared() const { return references_ != 1; }

 private:
  template <class T, class... Arguments>
  friend T* construct(std::size_t tail_bytes, Arguments&&... arguments);

  void dispose() const;

  mutable std::uint32_t references_ = 0;
  std::uint32_t bytes_ = 0;

 public:
  Traits traits = 0;
};

template <class T>
class Ref {
 public:
  Ref() = default;
  Ref(std::nullptr_t) {}
  Ref(T* object) : object_(object) {
    if (object_ != nullptr) object_->retain();
  }
  Ref(const Ref& other) : Ref(other.object_) {}
  Ref(Ref&& other) noexcept : object_(other.leak()) {}
  template <class U>
    requires std::is_convertible_v<U*, T*>
  Ref(Ref<U> other) : object_(other.leak()) {}
  Ref& operator=(Ref other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Ref() {
    if (object_ != nullptr) object_->release();
  }

  T* get() const { return object_; }
  T* operator->() const { return object_; }
  T& operator*() const { return *object_; }
  explicit operator bool() const { return object_ != nullptr; }

  /// Hands the reference over to the caller.
  T* leak() { return std::exchange(object_, nullptr); }

 private:
  T* object_ = nullptr;
};

template <class T, class... Arguments>
inline T* construct(std::size_t tail_bytes, Arguments&&... arguments) {
  if (tail_bytes > std::size_t{1} << 31U) run_out_of_memory();
  const std::size_t bytes = sizeof(T) + tail_bytes;
  T* object = new (allocate(bytes)) T(std::forward<Arguments>(arguments)...);
  object->Object::bytes_ = static_cast<std::uint32_t>(bytes);
  return object;
}

/// A constructor must not keep a reference to its own object, which is not counted yet.
template <class T, class... Arguments>
Ref<T> make(Arguments&&... arguments) {
  return construct<T>(0, std::forward<Arguments>(arguments)...);
}

/// The only reference to an object that changes. Copying it copies the object, by its `clone`.
template <class T>
class Owned : public Ref<T> {
 public:
  Owned() = default;
  template <class U>
  Owned(Ref<U> object) : Ref<T>(std::move(object)) {}
  Owned(const Owned& other) : Ref<T>(other && descend() ? other->clone() : nullptr) {}
  Owned(Owned&&) noexcept = default;
  Owned& operator=(Owned&&) noexcept = default;
  ~Owned() = default;
};

/// Gives `Base::clone` to a class that can be copied.
template <class Self, class Base>
class Cloning : public Base {
 public:
  using Base::Base;
  decltype(std::declval<const Base&>().clone()) clone() const final {
    spend();
    return make<Self>(static_cast<const Self&>(*this));
  }
};

}  // namespace runnel::engine
