#include <numbers>
#include <random>

#include "tests/engine/stage_fixture.hpp"

namespace runnel::engine {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::FloatNear;

TEST_F(StageTest, StartsAndEndsOnTheExactSampleInEveryChannel) {
  send({{play("(take 3 (const 0.5))", 960), 2}});
  EXPECT_THAT(run(7), ElementsAre(0, 0, 0.5, 0.5, 0.5, 0, 0));
  EXPECT_THAT(right_, ElementsAre(0, 0, 0.5, 0.5, 0.5, 0, 0));
  EXPECT_THAT(frames_of(Report::Kind::kAccepted), ElementsAre(2));
  EXPECT_THAT(frames_of(Report::Kind::kStarted), ElementsAre(2));
  EXPECT_THAT(frames_of(Report::Kind::kRetired), ElementsAre(5));
}

TEST_F(StageTest, MixesSlotsAndWrapsChannelsRound) {
  send({{play("(channels (const 0.125) (const 0.25) (const 0.5))")}, {play("(const 0.0625)", 0, 2)}});
  EXPECT_THAT(run(3000, 3000), Each(0.6875));
  EXPECT_THAT(right_, Each(0.3125));
}

TEST_F(StageTest, CrossfadesInAStraightLine) {
  send({{play("(const 1)")}, {play("(const -1)", 4), 1}, {Stop{1, 2}, 6}});
  EXPECT_THAT(run(9, 2), ElementsAre(1, 1, 0.5, 0, -0.5, -1, -1, -0.5, 0));
  EXPECT_THAT(frames_of(Report::Kind::kRetired), ElementsAre(5, 8));
  EXPECT_EQ(tracks_[0].ending, Ending::kReplaced);
  EXPECT_EQ(tracks_[1].ending, Ending::kStopped);
}

TEST_F(StageTest, KeepsItsLevelHoweverFastTheSwapsCome) {
  std::mt19937 random(1);
  for (int swap = 0; swap < 200; ++swap) {
    send({{play("(const 0.5)", random() % 48000)}});
    ASSERT_THAT(run(1 + random() % 100), Each(FloatNear(0.5, 1e-6)));
    frames_of(Report::Kind::kRetired);
  }
  EXPECT_GT(frames_of(Report::Kind::kRetired).size(), 175);
}

TEST_F(StageTest, NeverJumpsHoweverFastTheSwapsCome) {
  std::mt19937 random(2);
  float last = 1;
  for (int swap = 0; swap < 200; ++swap) {
    send({{play(swap % 2 == 0 ? "(const 1)" : "(const -1)", 960)}});
    for (const float sample : run(1 + random() % 300)) ASSERT_NEAR(std::exchange(last, sample), sample, 0.01);
    frames_of(Report::Kind::kRetired);
  }
}

TEST_F(StageTest, TakesABatchWholeOrNotAtAll) {
  Controls::Cell cell{0};
  send(std::vector<Command>(5, {SetControl{&cell, 1}, 100}));
  EXPECT_FALSE(stage_.submit(std::vector<Command>(4, {SetControl{&cell, 2}})));
  run(64);
  EXPECT_EQ(cell, 0);
  EXPECT_FALSE(stage_.submit(std::vector<Command>(4, {SetControl{&cell, 2}, 100})));
  send({{SetControl{&cell, 3}, 100}});
  run(64);
  EXPECT_EQ(cell, 3);
  send(std::vector<Command>(8, {SetControl{&cell, 4}, 5}));
  run(1);
  EXPECT_EQ(cell, 4);
  EXPECT_EQ(stage_.figures().late_commands, 8);
}

TEST_F(StageTest, QuantizesToTheCycleUnderAChangeOfTempo) {
  send({{SetTempo{.cycles_per_second = 48, .seek = {}}}});
  run(100);
  Play quantized = play("(const 1)");
  quantized.quantum = 2;
  send({{quantized}, {SetTempo{.cycles_per_second = 96, .seek = {}}, 1000}});
  run(3000);
  EXPECT_THAT(frames_of(Report::Kind::kAccepted), ElementsAre(0, 2000, 1000));
  EXPECT_THAT(frames_of(Report::Kind::kStarted), ElementsAre(1500));
}

TEST_F(StageTest, PanicSilencesAllAndForgetsWhatWasScheduled) {
  send({{play("(const 0.25)")}, {play("(const 0.25)", 0, 2), 1000}, {SetVolume{0}, 1000}});
  run(64);
  send({{Stop{1, 480000}}, {Panic{}}});
  run(256);
  EXPECT_THAT(run(2000), Each(0));
  EXPECT_EQ(frames_of(Report::Kind::kRetired).size(), 2);
  EXPECT_EQ(tracks_[1].ending, Ending::kCancelled);
  EXPECT_EQ(stage_.figures().volume, 1);
}

TEST_F(StageTest, ReportsOverloadOnceASecond) {
  for (int block = 0; block < 100; ++block) {
    run(960, 960);
    stage_.account(0.04, 960);
  }
  EXPECT_EQ(frames_of(Report::Kind::kOverload).size(), 2);
  EXPECT_NEAR(stage_.figures().load, 2, 0.01);
}

TEST(Transport, NudgesWithoutJumpingAndSeeksAtOnce) {
  for (const double nudge : {0.1, -0.1}) {
    Transport transport(48000);
    transport.change({.cycles_per_second = {}, .seek = {}, .nudge = nudge}, 48000);
    EXPECT_EQ(transport.cycle_at(48000), 0.5);
    EXPECT_GT(transport.tempo().cycles_per_second, 0);
    transport.change({.cycles_per_second = 1, .seek = {}}, 48480);
    transport.reach(transport.next_bend());
    EXPECT_NEAR(transport.cycle_at(96480), 1.505 + nudge, 1e-12);
    EXPECT_EQ(transport.tempo().seeks, 0);

    transport.change({.cycles_per_second = {}, .seek = 1e6}, 100000);
    EXPECT_EQ(transport.cycle_at(148000), 1e6 + 1);
    EXPECT_EQ(transport.tempo().seeks, 1);
  }
}

Samples sine(double amplitude, int frames) {
  Samples samples(frames);
  for (int i = 0; i < frames; ++i) samples[i] = amplitude * std::sin(2 * std::numbers::pi * i / 480);
  return samples;
}

TEST(Master, LimitsCleanlyAndOtherwiseChangesNoBit) {
  Master master(48000);
  const auto process = [&](Samples samples) {
    master.process(std::array{samples.data()}, 0, static_cast<int>(samples.size()));
    return samples;
  };
  EXPECT_EQ(process(sine(1.000005, 4800)), sine(1.000005, 4800));
  EXPECT_THAT(process(sine(8, 480)), Each(FloatNear(0, 1)));
  EXPECT_THAT(process(sine(8, 48000)), testing::Pointwise(FloatNear(1e-6), sine(1, 48000)));
  EXPECT_THAT(process({INFINITY, 3e38F}), ElementsAre(0, 1));
  process(sine(0.5, 48000));
  EXPECT_EQ(process(sine(1, 4800)), sine(1, 4800));
}

TEST(Master, GlidesToANewVolume) {
  Master master(200);
  Samples samples(6, 1);
  master.set_volume(0.5, 0);
  master.process(std::array{samples.data()}, 0, 6);
  EXPECT_THAT(samples, ElementsAre(1, 0.875, 0.75, 0.625, 0.5, 0.5));
}

}  // namespace
}  // namespace runnel::engine
