// Patterns on the transport, as on the audio thread.
#include <gmock/gmock.h>

#include <cmath>
#include <fstream>
#include <numbers>
#include <numeric>
#include <random>
#include <sstream>

#include "server/engine/stage/transport.hpp"
#include "tests/support/measure.hpp"
#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

using engine::Controls;
using engine::Moment;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pair;

using Clicks = std::vector<std::pair<std::int64_t, float>>;

/// The frame and value of each onset, played as one sample.
Clicks clicks(const std::string& pattern, Playing how) {
  how.live = true;
  const std::vector<float> sound = sound_of("(perform (fn (e) [(get \"value\" e)]) " + pattern + ")", how);
  Clicks found;
  for (std::size_t i = 0; i < sound.size(); ++i) {
    if (sound[i] != 0) found.emplace_back(i, sound[i]);
  }
  return found;
}

TEST(PlayingPatterns, OnsetsFallOnTheNearestSampleAtAnyBlockSize) {
  for (const int block : {1, 37, 1024}) {
    EXPECT_THAT(clicks("#\"1 [2 ~ 3] ~ ~ ~ ~ 4\"", {.frames = 96'001, .block = block}),
                ElementsAre(Pair(0, 1), Pair(13714, 2), Pair(22857, 3), Pair(82286, 4), Pair(96000, 1)));
  }
}

TEST(PlayingPatterns, OnsetsAreExactAfterAnHour) {
  constexpr std::int64_t kHour = 3600 * 48000;
  const std::string piece = "(drop " + std::to_string(kHour) + " (perform (fn (e) [1]) #\"1*7\"))";
  const std::vector<float> sound = sound_of(piece, {.frames = 96000, .patience_seconds = 120});
  for (int step = 0; step < 7; ++step) EXPECT_EQ(sound[std::lround(step * 96000 / 7.0)], 1);
  EXPECT_EQ(std::ranges::count(sound, 0.0F), 96000 - 7);
}

TEST(PlayingPatterns, EachOnsetFiresOnceUnderRandomTempoChangesAndNudges) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> unit;
    engine::Transport transport(48000);
    std::vector<double> expected;  // the exact frame of each onset
    const int block = 16 << (seed % 4);
    const auto steer = [&](Moment& moment, Controls& /*controls*/) {
      if (unit(random) < 0.2)
        transport.change(
            {.cycles_per_second = 0.2 + 8 * unit(random), .seek = {}, .nudge = unit(random) / 10 - 0.05},
            moment.frame);
      moment.tempo = transport.tempo();
      const double from = transport.cycle_at(moment.frame);
      const double to = transport.cycle_at(moment.frame + block);
      for (double next = 0; (next = static_cast<double>(expected.size()) / 35) < to;)
        expected.push_back(static_cast<double>(moment.frame) + (next - from) / (to - from) * block);
    };
    const Clicks heard = clicks("(+ 1 (round (* 35 (segment 35 (time-signal)))))",
                                {.frames = 96'256, .block = block, .before_block = steer});
    ASSERT_GT(heard.size(), 100U);
    ASSERT_NEAR(heard.size(), expected.size(), 1);
    for (std::size_t i = 0; i < heard.size(); ++i) {
      ASSERT_EQ(heard[i].second, i + 1);
      ASSERT_NEAR(heard[i].first, expected[i], 0.5001);
    }
  }
}

TEST(PlayingPatterns, ASeekPlaysNothingInBetween) {
  const auto seek = [](Moment& moment, Controls& /*controls*/) {
    if (moment.frame >= 25'600) moment.tempo = {25'600, 1'000'000, 0.5, 1};
    if (moment.frame >= 76'800) moment.tempo = {76'800, -0.3, 0.5, 2};
  };
  EXPECT_THAT(clicks("#\"<1 2 3> 4 5 6\"", {.frames = 90'000, .before_block = seek}),
              ElementsAre(Pair(0, 1), Pair(24000, 4), Pair(25600, 2), Pair(49600, 4), Pair(73600, 5),
                          Pair(81600, 6)));
}

TEST(PlayingPatterns, APatternThatStartsLateKeepsToTheTransport) {
  const std::vector<float> sound =
      sound_of("(at 0.6 (perform (fn (e) [(get \"value\" e)]) #\"1 2 3 4\"))", {.frames = 50'000});
  EXPECT_EQ(sound[48000], 3);
  EXPECT_EQ(std::ranges::count(sound, 0.0F), 49'999);
}

TEST(PlayingPatterns, ALiveControlMayBeAnArgument) {
  const auto turn = [](Moment& moment, Controls& controls) {
    if (moment.frame > 40'000) controls.claim(Controls::key("rate"))->store(4);
  };
  EXPECT_THAT(clicks("(fast (control \"rate\" 1) 1)", {.frames = 90'000, .before_block = turn}),
              ElementsAre(Pair(0, 1), Pair(48000, 1), Pair(72000, 1)));
}

TEST(PlayingPatterns, TheInstrumentIsToldTheDurationAndTheCycle) {
  const std::vector<float> sound =
      sound_of("(perform (fn (e) [(get \"dur\" e) (get \"cycle\" e) (get \"n\" e)]) (sound #\"~ a:7@3\"))",
               {.frames = 24'003});
  EXPECT_THAT(std::span(sound).last(3), ElementsAre(1.5, 0.25, 7));
}

TEST(PlayingPatterns, AMistakeInOneCycleLeavesTheOthersPlaying) {
  const Played played = play("(perform (fn (e) [1]) (pat-map (fn (x) (/ 1 x)) #\"<1 0 1>\"))",
                             {.frames = 192'001, .live = true});
  EXPECT_THAT(played.faults, ElementsAre(HasSubstr("division by zero")));
  EXPECT_EQ(played.mono().back(), 1);
}

TEST(PlayingPatterns, ARunawayIsStopped) {
  const Played played =
      play("(perform (fn (e) [1]) (fast #\"<1 1e9>\" 1))", {.frames = 200'000, .live = true});
  EXPECT_THAT(played.faults, ElementsAre(HasSubstr("out of fuel")));
}

TEST(PlayingPatterns, TheWorkloadPlaysWithoutAllocating) {
  std::stringstream workload;
  workload << std::ifstream("tests/benchmarks/workloads/pattern.json").rdbuf();
  const Played played = play(R"(["perform", ["fn", ["e"], ["list", 1]], )" + workload.str() + "]",
                             {.frames = 8 * 96000, .block = 64, .live = true});
  EXPECT_THAT(played.faults, IsEmpty());
  EXPECT_EQ(std::accumulate(played.mono().begin(), played.mono().end(), 0.0), 500);
}

TEST(ControlPatterns, StepOnTheExactSampleAndHoldThroughRests) {
  const std::vector<float> level =
      sound_of("#\"1 2 ~ ~ ~ ~ e\"", {.frames = 96'001, .block = 37, .live = true});
  for (const auto& [frame, value] :
       Clicks{{0, 1}, {13713, 1}, {13714, 2}, {82285, 2}, {82286, 4}, {96000, 1}})
    EXPECT_EQ(level[frame], value) << frame;
}

TEST(ControlPatterns, ASignalMovesOnEverySample) {
  const std::vector<float> level = sound_of("(fast 2 (sine-signal))", {.frames = 30'000, .live = true});
  for (int i = 0; i < 30'000; ++i)
    ASSERT_NEAR(level[i], 0.5 + 0.5 * std::sin(2 * std::numbers::pi * i / 48000), 1e-6);
}

TEST(ControlPatterns, AStreamInsideANoteRunsAtAudioRate) {
  const std::vector<float> sound =
      sound_of("(perform (fn (e) (take 900 (get \"x\" e))) (controls {n #\"~ 0\" x (sine 440)}))",
               {.frames = 48'900, .live = true});
  EXPECT_LT(worst_difference({sound.begin() + 48000, sound.end()}, sound_of("(take 900 (sine 440))")), 1e-6);
}

}  // namespace
}  // namespace runnel::tests
