#include <cstdio>
#include <exception>

#include "clients/cli/hand_over.hpp"

int main(int count, char** words) {
  if (count < 2) return 2;
  try {
    runnel::cli::hand_over(words);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "runnel: %s\n", error.what());
  }
  return 1;
}
