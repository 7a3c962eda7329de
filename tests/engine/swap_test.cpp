// What a piece keeps when another takes its place.
#include "tests/engine/stage_fixture.hpp"
#include "tests/support/measure.hpp"
#include "tests/support/piece.hpp"

namespace runnel::engine {
namespace {

class Swap : public StageTest {
 protected:
  static constexpr int kBefore = 3333;
  static constexpr int kAfter = 9000;

  /// How far what follows a swap is from `expected`, played from the start without one.
  double error_after(const std::string& first, const std::string& second, const std::string& expected,
                     int ignored = 0) {
    send({{Stop{1, 0}}, {play(first)}});
    run(kBefore);
    send({{play(second, 960)}});
    const Samples heard = run(kAfter);
    frames_of(Report::Kind::kRetired);
    Samples whole = tests::sound_of(expected, {.frames = kBefore + kAfter, .seed = 0});
    whole.resize(kBefore + kAfter);
    return tests::worst_difference(std::span(heard).subspan(ignored),
                                   std::span(whole).subspan(kBefore + ignored));
  }
};

TEST_F(Swap, TheSamePieceAgainIsInaudibleAndEndsForBoth) {
  const std::string piece = "(* 0.3 (seq (slice 0 0.1 (noise)) (note c4 0.1)))";
  EXPECT_LT(error_after(piece, "; a comment\n" + piece, piece), 1e-6);
  EXPECT_THAT(frames_of(Report::Kind::kStarted), testing::ElementsAre(0, kBefore));
  EXPECT_THAT(frames_of(Report::Kind::kRetired), testing::ElementsAre(9600, 9600));
}

TEST_F(Swap, WhatIsUnchangedKeepsItsPhaseFilterAndTail) {
  for (const std::string voice :
       {"(sine 441)", "(sine (+ 300 (* 50 (sine 7))))", "(lowpass 200 (saw 55) {q 9})",
        "(feedback (fn (y) (sin (+ (sine 70) (* 0.9 y)))))",
        "(simrep 30 (fn (i) (/ (lowpass 500 (saw (+ 50 i))) 30)))", "(reverb (saw 110))",
        "(echo 0.01 (sine 130))"}) {
    EXPECT_LT(error_after("(* 0.2 " + voice + ")", "(sim (* 0 (sine 5)) (* 0.2 " + voice + "))",
                          "(* 0.2 " + voice + ")"),
              1e-5)
        << voice;
  }
}

TEST_F(Swap, WhatIsKeyedKeepsItsPhaseThroughAChange) {
  EXPECT_LT(error_after("(keyed \"a\" (* 0.5 (sine 440)))", "(keyed \"a\" (* 0.5 (sine 660)))",
                        "(* 0.5 (sine (seq (take 3333 440) 660)))", 960),
            1e-5);
  EXPECT_LT(
      error_after("(* 0.5 (sine 440))", "(* 0.5 (sine 660))", "(seq (take 3333 0) (* 0.5 (sine 660)))", 960),
      1e-5);
}

TEST_F(Swap, OldNotesRingOutWhileNewOnesStartWholeAndADroneGoesOn) {
  const auto piece = [](const std::string& pitch) {
    return "(* 0.2 (+ (sine 50) (perform (fn (e) (note " + pitch + " 0.15)) (const {dur 0.1}))))";
  };
  EXPECT_LT(error_after(piece("c4"), piece("g4"),
                        "(* 0.2 (+ (sine 50) (note c4 0.15) (seq (take 3333 0) (perform (fn (e) (note g4 "
                        "0.15)) (const {dur 0.1})))))"),
            1e-5);
  EXPECT_EQ(frames_of(Report::Kind::kRetired).back(), 7200);
}

TEST_F(Swap, StopSilencesNotesThatAreStillRinging) {
  send({{play("(perform (fn (e) 0.25) [{}])")}});
  run(100);
  send({{play("(perform (fn (e) 0.5) [{}])", 10)}});
  EXPECT_THAT(run(100), testing::Each(0.75));
  send({{Stop{1, 10}}});
  EXPECT_EQ(run(11).back(), 0);
  EXPECT_EQ(frames_of(Report::Kind::kRetired).size(), 2U);
}

}  // namespace
}  // namespace runnel::engine
