#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>

#include "server/engine/object.hpp"
#include "shared/fraction.hpp"

namespace runnel::engine {

enum class Kind : std::uint8_t {
  kNumber,
  kBoolean,
  kFraction,  // from here on, the value is an object
  kString,
  kList,
  kFrame,  // one sample of each channel: a list on which arithmetic works channel by channel
  kRecord,
  kFunction,
  kStream,
  kPattern,
};

class Function;
class Record;
class Stream;

/// A value of the language. An object it holds never changes in a way that a piece can see.
class Value {
 public:
  Value() : number_(0) {}
  Value(double number) : number_(number) {}
  template <class T>
    requires requires { T::kKind; }
  Value(Ref<T> object) : kind_(T::kKind), object_(object.leak()) {}
  Value(Kind kind, Ref<const Object> object) : kind_(kind), object_(object.leak()) {}
  Value(const Value& other) : kind_(other.kind_), bits_(other.bits_) {
    if (is_object()) object_->retain();
  }
  Value(Value&& other) noexcept : kind_(std::exchange(other.kind_, Kind::kNumber)), bits_(other.bits_) {}
  Value& operator=(Value other) noexcept {
    std::swap(kind_, other.kind_);
    std::swap(bits_, other.bits_);
    return *this;
  }
  ~Value() {
    if (is_object()) object_->release();
  }

  static Value boolean(bool truth) {
    Value value(truth ? 1.0 : 0.0);
    value.kind_ = Kind::kBoolean;
    return value;
  }

  Kind kind() const { return kind_; }
  bool is(Kind kind) const { return kind_ == kind; }
  bool is_object() const { return kind_ >= Kind::kFraction; }
  bool is_numeric() const { return kind_ == Kind::kNumber || kind_ == Kind::kFraction; }
  bool has_items() const { return kind_ == Kind::kList || kind_ == Kind::kFrame; }
  Traits traits() const { return is_object() ? object_->traits : 0; }

  /// Everything is true but `false` and 0.
  bool truthy() const { return is_object() ? kind_ != Kind::kFraction || number() != 0 : number_ != 0; }

  // Each of these is only for a value of the matching kind. A boolean is the number 0 or 1.
  double number() const { return kind_ == Kind::kFraction ? to_double(fraction()) : number_; }
  const Fraction& fraction() const;
  std::string_view text() const;
  std::span<const Value> items() const;
  template <class T>
  const T& as() const {
    return static_cast<const T&>(*object_);
  }

 private:
  Kind kind_ = Kind::kNumber;
  union {
    double number_;
    const Object* object_;
    std::uint64_t bits_;
  };
};

using Arguments = std::span<const Value>;

struct BoxedFraction final : Object {
  static constexpr Kind kKind = Kind::kFraction;
  explicit BoxedFraction(Fraction value) : fraction(value) {}
  Identity identify() const override;
  const Fraction fraction;
};

/// UTF-8 text.
struct String final : Object {
  static constexpr Kind kKind = Kind::kString;

  /// For a constant, whose characters outlive it.
  explicit String(std::string_view characters);
  static Ref<String> copy_of(std::string_view characters);

  Identity identify() const override { return {hash, hash}; }
  bool operator==(const String& other) const {
    return this == &other || (hash == other.hash && text == other.text);
  }

  std::string_view text;
  std::uint64_t hash;
};

/// A string constant for operations to use, such as a field's name.
class Name {
 public:
  explicit Name(std::string_view text) : string_(text) {}
  operator const String&() const { return string_; }
  Value value() const { return Ref<const String>(&string_); }
  std::string_view text() const { return string_.text; }

 private:
  String string_;
};

/// An object followed in memory by its items.
template <class Self, class Item, class Base = Object>
class WithItems : public Base {
 public:
  using Base::Base;
  WithItems(const WithItems&) = delete;
  ~WithItems() override {
    for (Item& item : items()) item.~Item();
  }

  /// With room for `capacity` items, which `add` fills before anyone else sees the object.
  template <class... Rest>
  static Ref<Self> with_room(std::size_t capacity, Rest&&... rest) {
    return construct<Self>(capacity * sizeof(Item), std::forward<Rest>(rest)...);
  }

  void add(Item item) {
    this->traits |= item.traits();
    new (first() + size_++) Item(std::move(item));
  }

  /// Fills one that is still empty.
  void fill(std::span<const Item> items) {
    Traits all = this->traits;
    Item* next = first();
    for (const Item& item : items) {
      all |= item.traits();
      new (next++) Item(item);
    }
    this->traits = all;
    size_ = static_cast<std::uint32_t>(items.size());
  }
  std::span<Item> items() const { return {first(), size_}; }

 private:
  Item* first() const {
    return reinterpret_cast<Item*>(reinterpret_cast<std::uintptr_t>(static_cast<const Object*>(this)) +
                                   sizeof(Self));
  }

  std::uint32_t size_ = 0;
};

class List final : public WithItems<List, Value> {
 public:
  static constexpr Kind kKind = Kind::kList;
  static Ref<List> of(Arguments items);
  static Ref<List> of(std::initializer_list<Value> items) {
    return of(Arguments(items.begin(), items.size()));
  }
  Identity identify() const override;
};

struct Field {
  Ref<const String> key;
  Value value;
  Traits traits() const { return value.traits(); }
};

/// Fields in the order they were written; no key occurs twice.
class Record final : public WithItems<Record, Field> {
 public:
  static constexpr Kind kKind = Kind::kRecord;
  static Ref<Record> of(std::initializer_list<std::pair<const String&, Value>> fields);

  /// `over`'s fields in place of `under`'s.
  static Ref<Record> merged(const Record& under, const Record& over);

  /// A copy in which `key` has `value`.
  Ref<Record> with(const String& key, Value value) const;

  /// Null when there is no such field.
  const Value* find(const String& key) const {
    for (const Field& field : items()) {
      if (*field.key == key) return &field.value;
    }
    return nullptr;
  }
  Identity identify() const override;

 private:
  void set(const String& key, Value value);
};

class Function : public Object {
 public:
  static constexpr Kind kKind = Kind::kFunction;

  /// After a fault the result is the number 0.
  virtual Value call(Arguments arguments) const = 0;

  template <class... Values>
  Value operator()(Values&&... values) const {
    const std::array<Value, sizeof...(Values)> arguments{Value(std::forward<Values>(values))...};
    return call(arguments);
  }
};

inline const Fraction& Value::fraction() const { return as<BoxedFraction>().fraction; }
inline std::string_view Value::text() const { return as<String>().text; }
inline Arguments Value::items() const { return as<List>().items(); }

Identity identify(const Value& value);
Identity combine(Identity a, Identity b);
Identity identify_all(std::uint64_t kind, Arguments values);

/// By content for data; a function, stream or pattern equals only itself.
bool equal(const Value& a, const Value& b);

/// The value as a fraction, when it is one or is a whole number.
bool exact_fraction(const Value& value, Fraction& out);

double fail_not_number(const Value& value, std::string_view what);

/// The number, or a fault that names `what` was expected to be one.
inline double to_number(const Value& value, std::string_view what) {
  return value.is_numeric() ? value.number() : fail_not_number(value, what);
}

}  // namespace runnel::engine
