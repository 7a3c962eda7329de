#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <type_traits>

namespace runnel::engine {

class Value;

/// Somewhere to write words and numbers.
class Writer {
 public:
  virtual ~Writer() = default;
  virtual void put(std::string_view text) = 0;

  /// True once more writing is pointless.
  virtual bool full() const = 0;

  Writer& operator<<(std::string_view text) {
    put(text);
    return *this;
  }
  Writer& operator<<(const char* text) { return *this << std::string_view(text); }

  /// The shortest spelling that reads back as the same number.
  Writer& operator<<(double number);
  Writer& operator<<(long long number);
  template <class T>
    requires std::is_integral_v<T>
  Writer& operator<<(T number) {
    return *this << static_cast<long long>(number);
  }

  /// A few words for an error message, such as `the string "bd"`.
  Writer& operator<<(const Value& value);
};

/// Writes into memory it is given, so the audio thread can use it. What does not fit is cut off
/// between characters.
class FixedWriter final : public Writer {
 public:
  explicit FixedWriter(std::span<char> memory) : memory_(memory) {}

  void put(std::string_view text) override;
  bool full() const override { return cut_; }
  std::string_view text() const { return {memory_.data(), size_}; }

 private:
  std::span<char> memory_;
  std::size_t size_ = 0;
  bool cut_ = false;
};

/// The longest start of UTF-8 text that is at most `bytes` long and ends between characters.
std::string_view cut_text(std::string_view text, std::size_t bytes);

/// The bytes of the first character of UTF-8 text that is not empty.
std::size_t character_size(std::string_view text);

}  // namespace runnel::engine
