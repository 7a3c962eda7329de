#pragma once

#include <cstdint>
#include <string_view>

namespace runnel {

// These decide which chance a seed gives, so they must not vary with the standard library.

/// Scrambles a word so that every bit of the result depends on every bit of the input.
constexpr std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebULL;
  return x ^ (x >> 31U);
}

inline constexpr std::uint64_t kGoldenStep = 0x9e3779b97f4a7c15ULL;

/// Order matters: hash_pair(a, b) is not hash_pair(b, a).
constexpr std::uint64_t hash_pair(std::uint64_t a, std::uint64_t b) {
  return scramble(a * kGoldenStep + b + 0x632be59bd9b4e019ULL);
}

constexpr std::uint64_t hash_text(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325ULL;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3ULL;
  return scramble(hash);
}

}  // namespace runnel
