#include <gmock/gmock.h>

#include <cmath>

#include "tests/support/measure.hpp"
#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

using testing::ElementsAre;
using testing::FloatNear;
using testing::HasSubstr;
using testing::Pointwise;

/// At 1000 Hz, a millisecond is a sample.
std::vector<float> samples_of(const std::string& text) { return sound_of(text, {.rate = 1000}); }

TEST(WaveSegments, RunFromZeroThroughEachLevel) {
  EXPECT_THAT(samples_of("(interpolate [(wave-segment [0.002 0.004] [1 -1]) (wave-segment [0.002] [0])])"),
              Pointwise(FloatNear(1e-6), {0.0, 0.5, 1.0, 0.5, 0.0, -0.5, -1.0, -0.5}));
}

TEST(WaveSegments, AreScaledToTheirLength) {
  EXPECT_THAT(samples_of("(interpolate [(wave-segment [10 20] [1 -1] 0.006)])"),
              Pointwise(FloatNear(1e-6), {0.0, 0.5, 1.0, 0.5, 0.0, -0.5}));
}

TEST(WaveSegments, HaveOtherCurves) {
  EXPECT_THAT(samples_of("(interpolate [(wave-segment 0.002 [1 -1])] {curve \"step\"})"),
              ElementsAre(1, 1, -1, -1));
  EXPECT_THAT(samples_of("(interpolate [(wave-segment 0.003 [1])] {curve \"cosine\"})"),
              Pointwise(FloatNear(1e-6), {0.0, 0.25, 0.75}));
}

TEST(WaveSegments, KeepAnyFrequencyBecauseBreakpointsLieBetweenSamples) {
  for (const double hz : {0.7, 441.0, 3333.3, 31000.0}) {
    const std::vector<float> sound =
        sound_of("(interpolate (const (wave-segment [1 2 1] [1 -1 0] (/ 1 " + std::to_string(hz) + "))))",
                 {.frames = 96000, .block = 37});
    const auto triangle = [&](double t) { return std::asin(std::sin(kTurn * hz * t)) * 4 / kTurn; };
    EXPECT_LT(worst_error(sound, triangle), 1e-5) << hz;
  }
}

TEST(WaveSegments, JumpOverAGapOfNothing) {
  EXPECT_THAT(samples_of("(interpolate [(wave-segment [0 0.002 0 0.001] [1 1 -1 -1])])"),
              ElementsAre(1, 1, -1));
}

TEST(WaveSegments, TakeStreamsUntilEitherEnds) {
  EXPECT_EQ(eval("(wave-segment (count 1) (take 2 (count 5)))"), R"({"gaps":[1,2],"levels":[5,6]})");
  EXPECT_THAT(eval("(wave-segment 1 (count))"), HasSubstr("cut one with `take`"));
}

TEST(WaveSegments, NameWhatIsWrong) {
  EXPECT_THAT(eval("(interpolate [1])"), HasSubstr("as `wave-segment` makes it"));
  EXPECT_THAT(eval("(interpolate [(wave-segment [-1] [1])])"), HasSubstr("gap to be 0 or more"));
  EXPECT_THAT(eval("(interpolate [(wave-segment [0] [1] 1)])"), HasSubstr("needs a gap above 0"));
  EXPECT_THAT(eval("(interpolate [] {curve \"wavy\"})"), HasSubstr("\"cosine\""));
}

TEST(WaveSegments, ThatNeverTakeTimeAreStopped) {
  EXPECT_TRUE(play("(interpolate (const (wave-segment [] [])))", {.live = true}).stopped);
}

}  // namespace
}  // namespace runnel::tests
