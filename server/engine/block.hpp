#pragma once

#include <cstddef>
#include <cstdint>

#include "server/engine/value.hpp"

namespace runnel::engine {

/// Consecutive elements of a stream, in whichever form their maker found cheapest. It is scratch memory:
/// it lives on the stack for one pull, and does not know how many of its elements are filled.
class Block {
 public:
  enum class Format : std::uint8_t {
    kConstant,  // one number, repeated
    kSingles,   // sound, in one channel or several
    kDoubles,
    kValues,
  };

  explicit Block(int capacity) : capacity_(capacity) {}
  Block(Block&& other) noexcept { swap(other); }
  Block& operator=(Block&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Block() { discard(); }

  Format format() const { return format_; }
  bool is_constant() const { return format_ == Format::kConstant; }
  int capacity() const { return capacity_; }
  int channels() const { return channels_; }

  /// From one channel to the next. It leaves room for a vector to run over the end.
  int stride() const { return (capacity_ + 31) & ~15; }

  /// Says that the reader will round to 32 bits anyway, so a maker may spare itself the rest.
  void accept_singles() { accepts_singles_ = true; }
  bool accepts_singles() const { return accepts_singles_; }

  // Each of these discards what the block held.
  void write_constant(double number) {
    discard();
    constant_ = number;
  }
  float* write_singles(int channels = 1) {
    return static_cast<float*>(reset(Format::kSingles, sizeof(float) * stride() * channels, channels));
  }
  double* write_doubles() {
    return static_cast<double*>(reset(Format::kDoubles, sizeof(double) * stride(), 1));
  }
  Value* write_values();

  double constant() const { return constant_; }

  /// A mono block stands for every channel.
  float* singles(int channel = 0) const {
    return static_cast<float*>(memory_) + (channels_ == 1 ? 0 : std::ptrdiff_t{channel} * stride());
  }
  double* doubles() const { return static_cast<double*>(memory_); }
  Value* values() const { return static_cast<Value*>(memory_); }

  /// An element in any format; several channels make a frame.
  Value at(int index) const;

  // Each converts the first `count` elements. What is not a number is a fault, and becomes 0.
  void to_singles(int count);
  void to_doubles(int count);  // several channels are a fault
  void to_values(int count);

  /// Turns values into singles or doubles, and leaves the other formats alone.
  void to_numbers(int count) {
    if (format_ == Format::kValues) values_to_numbers(count);
  }

  /// Singles in at least `channels`. Mono goes to all of them; otherwise the new ones are silent.
  void widen(int channels, int count);

  /// Puts `count` elements of `other` after this block's first `filled`, in a format that holds both.
  void append(int filled, Block& other, int count);

  /// A copy of `count` elements of `other`, from its element `first` on.
  void copy(const Block& other, int first, int count);

  void swap(Block& other) noexcept;

 private:
  void* reset(Format format, std::size_t bytes, int channels) {
    discard();
    memory_ = allocate(bytes);
    bytes_ = static_cast<std::uint32_t>(bytes);
    format_ = format;
    channels_ = channels;
    return memory_;
  }
  void discard() {
    if (memory_ != nullptr) discard_memory();
  }
  void discard_memory();
  void values_to_numbers(int count);

  void* memory_ = nullptr;
  double constant_ = 0;
  std::uint32_t bytes_ = 0;
  int capacity_ = 0;
  int channels_ = 1;
  Format format_ = Format::kConstant;
  bool accepts_singles_ = false;
};

}  // namespace runnel::engine
