#pragma once

#include <gmock/gmock.h>

#include <initializer_list>
#include <string>

#include "tests/support/piece.hpp"

namespace runnel::tests {

struct ValueCase {
  const char* piece;
  const char* json;
};

inline void expect_values(std::initializer_list<ValueCase> cases, std::size_t take = 8,
                          const Playing& how = {}) {
  for (const auto& [piece, json] : cases) EXPECT_EQ(eval(piece, take, how), json) << piece;
}

struct FaultCase {
  const char* piece;
  std::string place;
  const char* cause;
};

inline void expect_faults(std::initializer_list<FaultCase> cases, const Playing& how = {}) {
  for (const auto& [piece, place, cause] : cases) {
    EXPECT_THAT(eval(piece, 20, how),
                testing::AllOf(testing::StartsWith(place + ": "), testing::HasSubstr(cause)))
        << piece;
  }
}

}  // namespace runnel::tests
