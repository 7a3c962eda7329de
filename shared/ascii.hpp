#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

namespace runnel {

/// Lets a loop over megabytes of text take the plain stretches in strides.
inline constexpr std::size_t kStride = sizeof(std::uint64_t);

/// Whether the `kStride` bytes from `at` are all there, and all ASCII but for controls and the backslash.
inline bool is_plain_stride(std::string_view text, std::size_t at) {
  constexpr std::uint64_t kEachByte = 0x0101010101010101;
  if (at + kStride > text.size()) return false;
  std::uint64_t bytes = 0;
  std::memcpy(&bytes, text.data() + at, kStride);
  const std::uint64_t controls = bytes - ' ' * kEachByte;  // a byte that borrows gets its top bit set
  const std::uint64_t backslashes = (bytes ^ '\\' * kEachByte) - kEachByte;
  return ((bytes | controls | backslashes) & 0x80 * kEachByte) == 0;
}

}  // namespace runnel
