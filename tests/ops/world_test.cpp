// Streams that wait, and MIDI instruments, against the fake world of tests/support/links.hpp.
#include <gmock/gmock.h>

#include "tests/support/measure.hpp"
#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// The values that a sound goes through, in order.
std::vector<float> steps_of(std::vector<float> sound) {
  sound.erase(std::unique(sound.begin(), sound.end()), sound.end());
  return sound;
}

/// The same offline, and under the real-time trap.
void expect_steps(const std::string& piece, const std::vector<float>& steps) {
  EXPECT_EQ(steps_of(sound_of(piece, {.frames = 1000, .block = 512})), steps) << piece;
  EXPECT_EQ(steps_of(sound_of(piece, {.frames = 1000, .block = 37, .live = true})), steps) << piece;
}

TEST(Latest, HoldsEachValueFromItsOwnSample) {
  const std::vector<float> sound = sound_of("(latest 9 (tcp-in 1))", {.frames = 1000});
  ASSERT_EQ(sound.size(), 700U);
  for (int i = 0; i < 700; ++i) ASSERT_EQ(sound[i], i < 100 ? 9 : i / 100) << i;
}

TEST(Latest, WaitsThroughAnyOperation) {
  expect_steps("(latest 0 (map (fn (x) (* x 10)) (filter (fn (x) (= 0 (mod x 2))) (tcp-in 1))))",
               {0, 20, 40, 60});
  expect_steps("(latest 0 (scan + 0 (tcp-in 1)))", {0, 1, 3, 6, 10, 15, 21});
  expect_steps("(latest 0 (map sum (group 2 (tcp-in 1))))", {0, 3, 7, 11});
  expect_steps("(latest 0 (* 2 (drop 3 (tcp-in 1))))", {0, 8, 10, 12});
  expect_steps("(unblock 0 (reverse (take 3 (tcp-in 1))))", {0, 3, 2, 1});
  expect_steps("(seq (latest 0 (take 2 (tcp-in 1))) [7])", {0, 1, 2, 7});
}

TEST(Latest, GivesEveryReaderEverything) {
  expect_steps("(sim (latest 0 (tcp-in 1)) (* 10 (latest 0 (tcp-in 1))))", {0, 11, 22, 33, 44, 55, 66});
}

TEST(Latest, LetsGoOfAStreamThatIsStillWaiting) {
  const std::string piece = "(cycle (take 10 (latest 1 (map abs (udp-in 9000)))))";
  const Played played = play(piece, {.frames = 48000, .live = true});
  EXPECT_THAT(played.faults, IsEmpty());
  EXPECT_EQ(played.peak_bytes, play(piece, {.frames = 4800, .live = true}).peak_bytes);
}

TEST(Latest, ReportsAnUnfitMessageAndGoesOn) {
  const Played played =
      play("(latest 0 (map (fn (x) (if (= x 3) (get 5 []) x)) (tcp-in 1)))", {.frames = 1000});
  EXPECT_EQ(played.faults.size(), 1U);
  EXPECT_THAT(steps_of(played.channels[0]), ElementsAre(0, 1, 2, 4, 5, 6));
}

TEST(Latest, OutlastsAFlood) {
  for (const char* piece : {"(latest 0 (udp-in 2))", "(latest 0 (filter (fn (x) false) (udp-in 2)))"}) {
    const Played played = play(piece, {.frames = 20000, .block = 64, .live = true});
    EXPECT_THAT(played.faults, IsEmpty());
    EXPECT_EQ(played.size(), 20000U);
  }
}

TEST(Latest, StopsARunawayLikeAnyOther) {
  EXPECT_THAT(
      play("(def (f x) (+ 1 (f x))) (latest 0 (map f (tcp-in 1)))", {.frames = 1000, .live = true}).faults,
      testing::Contains(HasSubstr("deep")));
  EXPECT_THAT(
      play("(latest 0 (map (fn (x) (collect (take 1e8 (const [x])))) (tcp-in 1)))", {.frames = 1000}).faults,
      testing::Contains(HasSubstr("memory")));
}

TEST(Unblock, GivesEachValueOnce) {
  expect_steps("(unblock 0 (take 3 (tcp-in 1)))", {0, 1, 0, 2, 0, 3});
  EXPECT_EQ(eval("(sum (collect (take 6 (tcp-in 1))))").find("21"), 0U);
}

TEST(WaitingStream, SaysHowToPlayIt) {
  EXPECT_THAT(play("(sine (tcp-in 1))", {.frames = 100}).faults, ElementsAre(HasSubstr("`latest`")));
}

TEST(PerformLive, StartsANoteOnEachArrival) {
  expect_steps("(perform-live (fn (x) (take 10 (const x))) (take 2 (tcp-in 1)))", {0, 1, 0, 2});
}

TEST(Outputs, CarryTheTimeOfTheirSample) {
  const Played played =
      play("(sine (hold 1 (each (fn (hz) (osc-out 9 \"/f\" hz)) (count))))", {.frames = 144000});
  ASSERT_EQ(played.messages.size(), 3U);
  for (int i = 0; i < 3; ++i) EXPECT_EQ(played.messages[i].first, i * 48000);
}

const std::string kKeys = R"([{type "note-on" start 0 pitch 69 velocity 127}
  {type "control" start 0.01 number 64 value 127} {type "note-off" start 0.02 pitch 69}
  {type "bend" start 0.03 value -1} {type "note-on" start 0.04 pitch 81 velocity 127}
  {type "note-off" start 0.05 pitch 81} {type "control" start 0.06 number 64 value 0}
  {type "program" start 0.07 number 1}])";

TEST(MidiPoly, FollowsPedalAndBend) {
  const std::vector<float> sound =
      sound_of("(midi-poly (fn (n) (get \"freq\" n)) " + kKeys + " {bend 12 release 0})",
               {.frames = 9600, .live = true});
  EXPECT_THAT(steps_of(sound), ElementsAre(440, 220, 660, 0));
  EXPECT_EQ(sound.size(), 3360U);
  EXPECT_EQ(sound[2879], 660);
  EXPECT_EQ(sound[2880], 0);
}

TEST(MidiMono, ReturnsToTheKeyThatIsStillHeld) {
  expect_steps(R"((midi-mono (fn (n) (* (get "gate" n) (get "freq" n)))
                    [{pitch 69 dur 0.015} {pitch 81 start 0.005 dur 0.005}]))",
               {440, 880, 440, 0});
}

TEST(MidiPoly, ReportsAnUnfitMessageAndGoesOn) {
  const Played played = play("(midi-poly (fn (n) 1) [{pitch 200 dur 0.01} {pitch 60 dur 0.01}] {release 0})");
  EXPECT_THAT(played.faults, ElementsAre(HasSubstr("0 to 127 for pitch")));
  EXPECT_THAT(steps_of(played.channels[0]), ElementsAre(0, 1));
}

}  // namespace
}  // namespace runnel::tests
