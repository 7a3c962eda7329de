// Voices that never end are run ahead of a render on several threads. Whatever then happens to them, the
// bytes must be those of one thread.
#include <gmock/gmock.h>

#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

std::string voices(int count, const std::string& voice) {
  return "(simrep " + std::to_string(count) + " (fn (i) (* 0.01 " + voice + ")))";
}

const std::string kForgetful = "(feedback (fn (y) (sin (+ (* 6 (phasor (+ 110 i))) (* 0.7 y)))))";
const std::string kRinging = "(lowpass (+ 100 i) (saw (+ 50 i)) {q 30})";
const std::string kModulated = "(sine (+ 200 i (* 90 (sine (+ 300 i)))))";

Played expect_same_bytes(const std::string& piece, int block = 1024) {
  Playing how{.frames = 150'000, .block = block};
  Played alone = play(piece, how);
  how.threads = 2;
  const Played shared = play(piece, how);
  EXPECT_EQ(alone.size(), how.frames) << piece;
  EXPECT_TRUE(alone.channels == shared.channels) << piece << " in blocks of " << block;
  EXPECT_EQ(alone.faults, shared.faults) << piece;
  EXPECT_EQ(alone.warnings, shared.warnings) << piece;
  return alone;
}

TEST(Threads, ShareOutTheVoicesOrTheTime) {
  for (const std::string& voice : {kForgetful, kRinging, kModulated, "(pan (/ i 200) " + kForgetful + ")",
                                   "(lowpass 900 " + kModulated + ")", std::string("(sine (+ 100 i))")}) {
    for (const int count : {50, 150}) expect_same_bytes(voices(count, voice));
  }
}

TEST(Threads, TakeAnyBlockSize) {
  for (const int block : {64, 200, 1000}) expect_same_bytes(voices(140, kForgetful), block);
}

TEST(Threads, LeaveTheStateWhereACopyFindsIt) {
  for (const std::string& voice : {kForgetful, kRinging, kModulated}) {
    expect_same_bytes("(bind (fn (rest) (sim (take 30000 rest) (at 0.3 rest))) (take 41000 " +
                      voices(60, voice) + "))");
  }
}

TEST(Threads, LetVoicesJoinLater) {
  expect_same_bytes(voices(160, "(at (* 0.7 (floor (/ i 50))) " + kRinging + ")"));
  expect_same_bytes("(sim " + voices(70, kModulated) + voices(70, kForgetful) +
                    voices(300, "(at (/ i 100) (* (line 1 0 0.5) " + kRinging + "))") + ")");
}

TEST(Threads, FollowAReaderThatChangesItsPace) {
  expect_same_bytes("(resample (pwl 1 2 2 0.5 9) " + voices(60, kForgetful) + ")");
  expect_same_bytes("(seqrep 9 (fn (k) (slice 0 0.4 " + voices(60, kForgetful) + ")))");
}

TEST(Threads, ReportWhatGoesWrongAhead) {
  const Played played = expect_same_bytes(voices(60, "(lowpass (* 40000 (phasor 0.4)) (saw (+ 50 i)))"));
  EXPECT_THAT(played.warnings, testing::Contains(testing::HasSubstr("half the sample rate")));
}

}  // namespace
}  // namespace runnel::tests
