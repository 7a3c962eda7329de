#include "server/engine/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "server/engine/value.hpp"
#include "shared/encoding.hpp"

namespace runnel::engine {

Writer& Writer::operator<<(double number) {
  if (std::abs(number) < 1e15 && number == std::floor(number)) return *this << static_cast<long long>(number);
  std::array<char, 32> digits{};
  return *this << std::string_view(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
}

Writer& Writer::operator<<(long long number) {
  std::array<char, 24> digits{};
  return *this << std::string_view(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
}

Writer& Writer::operator<<(const Value& value) {
  switch (value.kind()) {
    case Kind::kNumber:
      return *this << "the number " << value.number();
    case Kind::kBoolean:
      return *this << (value.truthy() ? "true" : "false");
    case Kind::kFraction:
      return *this << "the fraction " << value.fraction().numerator << "/" << value.fraction().denominator;
    case Kind::kString: {
      const std::string_view start = cut_text(value.text(), 60);
      return *this << "the string \"" << start << (start.size() < value.text().size() ? "...\"" : "\"");
    }
    case Kind::kList:
      return *this << "a list of " << value.items().size();
    case Kind::kFrame:
      return *this << "a frame of " << value.items().size() << " channels";
    case Kind::kRecord:
      return *this << "a record";
    case Kind::kFunction:
      return *this << "a function";
    case Kind::kStream:
      return *this << "a stream";
    case Kind::kPattern:
      return *this << "a pattern";
  }
  return *this;
}

void FixedWriter::put(std::string_view text) {
  if (cut_) return;
  const std::string_view fitting = cut_text(text, memory_.size() - size_);
  std::copy(fitting.begin(), fitting.end(), memory_.data() + size_);
  size_ += fitting.size();
  cut_ = fitting.size() < text.size();
}

namespace {

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

}  // namespace

std::size_t character_size(std::string_view text) {
  return std::max<std::size_t>(first_character(text).size, 1);
}

std::string_view cut_text(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) return text;
  while (bytes > 0 && continues_character(text[bytes])) --bytes;
  return text.substr(0, bytes);
}

}  // namespace runnel::engine
