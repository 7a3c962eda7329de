#include "server/engine/block.hpp"

#include <algorithm>
#include <memory>

#include "server/dsp/arrays.hpp"

namespace runnel::engine {
namespace {

double sample_of(const Value& value) {
  if (value.is_numeric() || value.is(Kind::kBoolean)) return value.number();
  const bool nested = value.is(Kind::kStream) || value.is(Kind::kList);
  fail("expected a stream of numbers, but it holds ", value,
       nested ? "; `join` plays a stream of streams" : "",
       value.is(Kind::kRecord) ? "; `perform` plays events" : "");
  return 0;
}

}  // namespace

void Block::discard_memory() {
  if (format_ == Format::kValues) std::destroy_n(values(), capacity_);
  deallocate(std::exchange(memory_, nullptr), bytes_);
  format_ = Format::kConstant;
  channels_ = 1;
}

void Block::swap(Block& other) noexcept {
  std::swap(memory_, other.memory_);
  std::swap(constant_, other.constant_);
  std::swap(bytes_, other.bytes_);
  std::swap(capacity_, other.capacity_);
  std::swap(channels_, other.channels_);
  std::swap(format_, other.format_);
  std::swap(accepts_singles_, other.accepts_singles_);
}

Value* Block::write_values() {
  auto* memory = static_cast<Value*>(reset(Format::kValues, sizeof(Value) * capacity_, 1));
  std::uninitialized_value_construct_n(memory, capacity_);
  return memory;
}

Value Block::at(int index) const {
  switch (format_) {
    case Format::kConstant:
      return constant_;
    case Format::kDoubles:
      return doubles()[index];
    case Format::kValues:
      return values()[index];
    case Format::kSingles:
      break;
  }
  if (channels_ == 1) return singles()[index];
  Ref<List> frame = List::with_room(channels_);
  for (int channel = 0; channel < channels_; ++channel) frame->add(singles(channel)[index]);
  return {Kind::kFrame, std::move(frame)};
}

void Block::values_to_numbers(int count) {
  std::size_t width = 0;
  for (const Value& value : Arguments(values(), count)) {
    if (value.is(Kind::kFrame)) width = std::max(width, value.items().size());
  }
  Block numbers(capacity_);
  if (width == 0) {
    std::transform(values(), values() + count, numbers.write_doubles(), sample_of);
    return swap(numbers);
  }
  numbers.write_singles(static_cast<int>(width));
  for (std::size_t channel = 0; channel < width; ++channel) {
    std::transform(
        values(), values() + count, numbers.singles(static_cast<int>(channel)), [&](const Value& value) {
          if (!value.is(Kind::kFrame)) return static_cast<float>(sample_of(value));
          return channel < value.items().size() ? static_cast<float>(sample_of(value.items()[channel]))
                                                : 0.0F;
        });
  }
  swap(numbers);
}

void Block::to_singles(int count) {
  to_numbers(count);
  if (format_ == Format::kSingles) return;
  Block converted(capacity_);
  if (is_constant()) {
    dsp::fill(converted.write_singles(), static_cast<float>(constant_), count);
  } else {
    dsp::narrow(converted.write_singles(), doubles(), count);
  }
  swap(converted);
}

void Block::to_doubles(int count) {
  to_numbers(count);
  if (format_ == Format::kDoubles) return;
  if (channels_ > 1 && count > 0) {
    fail("expected one channel here, but the stream has ", channels_, "; `mono` mixes them down");
  }
  Block converted(capacity_);
  if (is_constant()) {
    std::fill_n(converted.write_doubles(), count, constant_);
  } else {
    dsp::widen(converted.write_doubles(), singles(), count);
  }
  swap(converted);
}

void Block::to_values(int count) {
  if (format_ == Format::kValues) return;
  Block converted(capacity_);
  Value* out = converted.write_values();
  for (int i = 0; i < count; ++i) out[i] = at(i);
  swap(converted);
}

void Block::widen(int channels, int count) {
  to_singles(count);
  if (channels <= channels_) return;
  Block wider(capacity_);
  wider.write_singles(channels);
  for (int channel = 0; channel < channels; ++channel) {
    if (channels_ == 1 || channel < channels_) {
      std::copy_n(singles(channel), count, wider.singles(channel));
    } else {
      std::fill_n(wider.singles(channel), count, 0.0F);
    }
  }
  swap(wider);
}

void Block::append(int filled, Block& other, int count) {
  if (count == 0) return;
  if (filled == 0) return copy(other, 0, count);
  const auto either = [&](Format format) { return format_ == format || other.format_ == format; };
  // A constant that 32 bits hold exactly, such as silence, need not turn sound into doubles.
  const auto fits_singles = [](const Block& block) {
    return block.format_ == Format::kSingles ||
           (block.is_constant() && static_cast<float>(block.constant_) == block.constant_);
  };
  const int channels = std::max(channels_, other.channels_);
  if (either(Format::kValues)) {
    to_values(filled);
    for (int i = 0; i < count; ++i) values()[filled + i] = other.at(i);
  } else if (channels > 1 || (either(Format::kSingles) && fits_singles(*this) && fits_singles(other))) {
    widen(channels, filled);
    other.widen(channels, count);
    for (int c = 0; c < channels; ++c) std::copy_n(other.singles(c), count, singles(c) + filled);
  } else if (!is_constant() || !other.is_constant() || constant_ != other.constant_) {
    to_doubles(filled);
    other.to_doubles(count);
    std::copy_n(other.doubles(), count, doubles() + filled);
  }
}

void Block::copy(const Block& other, int first, int count) {
  switch (other.format_) {
    case Format::kConstant:
      write_constant(other.constant_);
      break;
    case Format::kSingles:
      write_singles(other.channels_);
      for (int c = 0; c < channels_; ++c) std::copy_n(other.singles(c) + first, count, singles(c));
      break;
    case Format::kDoubles:
      std::copy_n(other.doubles() + first, count, write_doubles());
      break;
    case Format::kValues:
      std::copy_n(other.values() + first, count, write_values());
      break;
  }
}

}  // namespace runnel::engine
