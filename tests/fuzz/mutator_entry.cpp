#include <cstddef>
#include <cstdint>

#include "tests/fuzz/piece_mutator.hpp"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

/// The linker puts this in place of the hooks that follow comparisons.
extern "C" void ignore_comparison() {}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t room,
                                               unsigned seed) {
  constexpr unsigned kBytewiseOneIn = 4;
  char* const characters = reinterpret_cast<char*>(data);
  const std::string piece =
      seed % kBytewiseOneIn == 0 ? "" : runnel::fuzz::mutate_piece({characters, size}, seed);
  if (piece.empty() || piece.size() > room) return LLVMFuzzerMutate(data, size, room);
  return piece.copy(characters, room);
}
