#include "server/control/library.hpp"

#include <gmock/gmock.h>

namespace runnel::control {
namespace {

using testing::ElementsAre;
using testing::Pair;

TEST(Shelf, ACopyDoesNotSeeLaterChanges) {
  Shelf<int> shelf;
  shelf.put("a", 1);
  Shelf<int> copy = shelf;
  shelf.put("b", 2);
  copy.put("a", 0);
  copy.put("c", 3);
  EXPECT_THAT(shelf.items(), ElementsAre(Pair("a", 1), Pair("b", 2)));
  EXPECT_THAT(copy.items(), ElementsAre(Pair("c", 3)));
  copy = shelf;
  copy.put("b", 4);
  EXPECT_THAT(shelf.items(), ElementsAre(Pair("a", 1), Pair("b", 2)));
}

TEST(Shelf, ChangesInARowShareOneCopy) {
  Shelf<int> shelf;
  shelf.put("a", 1);
  const auto* first = &*shelf.items().begin();
  shelf.put("b", 2);
  EXPECT_EQ(first, &*shelf.items().begin());
}

}  // namespace
}  // namespace runnel::control
