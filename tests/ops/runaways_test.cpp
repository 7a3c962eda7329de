// Mistakes that must stop only their own voice or slot, with their place, and never hang.
#include <gmock/gmock.h>

#include "tests/support/measure.hpp"
#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::Each;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::StartsWith;

TEST(Runaways, AreStoppedLiveAndOffline) {
  const std::vector<std::array<std::string, 2>> cases{
      {"(cycle (empty))", "fuel|progress"},
      {"(filter (fn (x) (< x 0)) (count))", "fuel|progress"},
      {"(join (const []))", "fuel|progress"},
      {"(hold 0 (count))", "fuel|progress"},
      {"(do (def (f) (f)) (f))", "fuel|progress"},
      {"(do (def (f) (seq (f))) (f))", "fuel|progress"},
      {"(do (def (f n) (+ 1 (f n))) (f 1))", "too deep"},
      {"(do (def (f) (* 0.5 (defer f))) (f))", "too deep"},
      {"(do (def (f n) (if (= n 0) 0 (+ (f (- n 1)) (f (- n 1))))) (f 60))", "fuel|progress"},
      {"(do (def (f) (sim (sine 1) (at 0.0001 (f)) (at 0.0001 (f)))) (f))", "voices|fuel"},
      {"(do (def (f n) (if (= n 0) [1] (walk (simrep 9 (fn (i) (f (- n 1)))) 1 0 9))) (f 20))",
       "fuel|progress"},
      {"(simrep 1e9 (fn (i) (sine i)))", "voices"},
      {"(reverse (count))", "endless"},
      {"(reverse (until (fn (x) false) (count)))", "fuel|progress|memory"},
      {"(fold + 0 (filter (fn (x) true) (count)))", "fuel|progress"},
      {"(do (def (f s) (f (str s s))) (f \"a\"))", "fuel|memory"},
      {"(/ 0 0)", "division by zero"},
      {"(const \"bd\")", "holds the string \"bd\""},
  };
  for (const auto& [mistake, cause] : cases) {
    for (const bool live : {true, false}) {
      const Played played = play("(seq [1]\n(defer (fn () " + mistake + ")))",
                                 {.frames = 4800, .live = live, .patience_seconds = 0.2});
      EXPECT_TRUE(played.stopped) << mistake;
      EXPECT_THAT(played.faults,
                  ElementsAre(ContainsRegex("^[12]:[0-9]+: .*(" + cause + (live ? ")" : "|progress)"))))
          << mistake << " live: " << live;
    }
  }
}

TEST(Runaways, AWrongValueStopsOnlyItsVoice) {
  const Played played = play("(sim (sine 440) (saw 1)\n (seq (rest 0.01) [\"x\"]) (* -1 (saw 1)))",
                             {.frames = 4800, .live = true});
  EXPECT_THAT(played.faults, ElementsAre(StartsWith("2:")));
  EXPECT_EQ(played.size(), 4800U);
  EXPECT_LT(worst_error(played.mono(), [](double t) { return std::sin(kTurn * 440 * t); }), 3e-6);
}

TEST(Runaways, WhatIsNotFiniteIsSilencedAndTracedToItsSource) {
  for (const char* voices : {"1", "40"}) {
    const std::string piece =
        "(simrep " + std::string(voices) + " (fn (i) (lowpass 900 (* 0.01\n (/ (sine 100) (sine 100))))))";
    const Played played = play(piece, {.frames = 4800, .live = true});
    EXPECT_THAT(played.faults, ElementsAre(AllOf(StartsWith("2:2: "), ContainsRegex("not finite"))));
    EXPECT_THAT(played.mono(), Each(AllOf(testing::Ge(-1), testing::Le(1))));
    EXPECT_FALSE(played.stopped);
  }
}

TEST(Runaways, AFilterSweptOutOfRangeStaysStableAndSaysSo) {
  for (const std::string filter : {"lowpass", "highpass", "bandpass", "notch", "ladder"}) {
    const Played played =
        play("(* 1 (" + filter + " (* 60000 (sine 30)) (saw 110)))", {.frames = 9600, .live = true});
    EXPECT_THAT(played.faults, IsEmpty());
    EXPECT_THAT(played.warnings, ElementsAre(StartsWith("1:6: this filter's frequency left the range")));
    EXPECT_LT(rms(played.mono()), 2) << filter;
  }
}

TEST(Runaways, HeavyButHonestWorkGoesOn) {
  const std::string voice = "(map (fn (x) (get 0 [x])) (sine 100))";
  for (const std::string& piece :
       {"(simrep 2000 (fn (i) " + voice + "))", std::string("(seq [0] (simrep 20000 (fn (i) (sine i))))")}) {
    EXPECT_EQ(sound_of(piece, {.frames = 256, .block = 64, .live = true}).size(), 256U);
  }
}

TEST(Runaways, TreesAsDeepAsTheLimitPlayOnTheAudioThread) {
  for (const std::string link :
       {"(+ 0.001 ", "(seq [0] ", "(lowpass 20000 ", "(sim (rest 1) ", "(take 9999 "}) {
    std::string piece;
    for (int i = 0; i < 510; ++i) piece += link;
    EXPECT_EQ(sound_of(piece + "(sine 440)" + std::string(510, ')'), {.frames = 600, .live = true}).size(),
              600U)
        << link;
  }
}

}  // namespace
}  // namespace runnel::tests
