#include <gmock/gmock.h>

#include <set>

#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::set<double> set_of(const std::string& text) {
  const std::vector<double> numbers = numbers_of(text, 500);
  return {numbers.begin(), numbers.end()};
}

TEST(Selection, AleaMayRepeatAtOnce) {
  const std::vector<double> picks = numbers_of("(select-alea [1 2 3])", 100);
  EXPECT_NE(std::ranges::adjacent_find(picks), picks.end());
  EXPECT_THAT(set_of("(alea [1 2 3])"), ElementsAre(1, 2, 3));
}

TEST(Selection, SeriesUsesEveryItemInEachRoundAndEveryOrder) {
  EXPECT_THAT(
      set_of(
          "(map (fn (round) (fold * 1 (map (fn (x) (nth x [0 2 3 5])) round))) (group 3 (series [1 2 3])))"),
      ElementsAre(30));
  EXPECT_EQ(
      set_of("(map (fn (round) (fold (fn (a x) (+ (* a 10) x)) 0 round)) (group 3 (series [1 2 3])))").size(),
      6U);
}

TEST(Selection, RatioKeepsItsCountsInEachRound) {
  EXPECT_THAT(set_of("(map sum (group 5 (select-ratio [3 0 2] [1 10 100])))"), ElementsAre(203));
  EXPECT_THAT(eval("(select-ratio [1] [1 2])"), HasSubstr("a count for each of its 2 items"));
  EXPECT_THAT(eval("(select-ratio [0 0] [1 2])"), HasSubstr("above 0"));
}

TEST(Selection, GroupRepeatsWhatAnotherPrinciplePicks) {
  EXPECT_EQ(eval("(select-group [2 1 3] [7 8] {by select-sequence})"), "[7,7,8,7,7,7]");
  EXPECT_THAT(set_of("(map sum (group 6 (select-group 2 [1 10 100])))"), ElementsAre(222));
}

TEST(Selection, AnEmptySupplyIsAMistake) {
  for (const std::string principle : {"select-alea", "select-series", "select-sequence", "select-group 2"})
    EXPECT_THAT(eval("(" + principle + " [])"), HasSubstr("at least one item")) << principle;
}

TEST(Masks, ShapesAreInRelativeTime) {
  EXPECT_EQ(eval("(line-shape [0 8 4] (progress 5))"), "[0,4,8,6,4]");
  EXPECT_EQ(eval("(line-shape [[1 0 2] [3 10 4]] [-1 0.125 0.25 0.5 1 9])"), "[0,1,10,8,4,4]");
  EXPECT_EQ(eval("[(line-shape 3 0.5) (line-shape [2 4] 1/2)]"), "[3,3]");
  EXPECT_THAT(eval("(line-shape [[1 2]] 0)"), HasSubstr("[share from to]"));
  EXPECT_THAT(eval("(line-shape [] (progress 2))"), HasSubstr("at least one level"));
}

TEST(Masks, ATendencyFillsTheSpaceBetweenItsShapes) {
  const std::vector<double> values = numbers_of("(tendency [0 40] [0 60] (progress 1001))", 2000);
  ASSERT_EQ(values.size(), 1001U);
  std::vector<double> at_full_width;
  for (std::size_t i = 1; i < values.size(); ++i)
    at_full_width.push_back(values[i] * 1000 / static_cast<double>(i));
  EXPECT_NEAR(std::ranges::min(at_full_width), 40.1, 0.1);
  EXPECT_NEAR(std::ranges::max(at_full_width), 59.9, 0.1);
}

TEST(Masks, SelectByIndexWithBothBoundsIncluded) {
  EXPECT_THAT(set_of("(select-tendency [0 1] [0 3] 1 [5 6 7 8 9])"), ElementsAre(6, 7, 8));
  EXPECT_THAT(eval("(select-tendency 0 2 0 [5 6])"),
              HasSubstr("items 0 to 1, but its mask reaches from 0 to 2"));
}

TEST(PitchClasses, AMatrixHoldsTheNeighboursInAChord) {
  // Round a major triad: 4 3 5, and inverted 8 9 7.
  EXPECT_EQ(eval("(interval-matrix [0 4 7])"), "[[],[],[],[4,5],[3,5],[3,4],[],[8,9],[7,9],[7,8],[],[]]");
}

TEST(PitchClasses, AWalkObeysItsMatrix) {
  const std::vector<double> classes =
      numbers_of("(interval-walk 2 [[] [2] [1] [] [] [] [] [] [] [] [] []])", 41);
  for (std::size_t i = 0; i < classes.size(); i += 2) EXPECT_EQ(classes[i], (2 + i / 2 * 3) % 12);
  EXPECT_THAT(eval("(interval-walk 0 [[1]])"), HasSubstr("12 lists"));
}

TEST(PitchClasses, FindEveryOctaveOfARegisterOrTheNearest) {
  EXPECT_THAT(set_of("(in-register 52 76 4)"), ElementsAre(52, 64, 76));
  EXPECT_EQ(eval("(in-register 60 62 [11 4])"), "[59,64]");
}

}  // namespace
}  // namespace runnel::tests
