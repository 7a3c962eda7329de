#include "server/engine/stage/monitor.hpp"
#include "server/engine/stage/watch.hpp"
#include "tests/engine/stage_fixture.hpp"

namespace runnel::engine {
namespace {

using WatchingTest = StageTest;

TEST_F(WatchingTest, AWatchIsHandedBackAfterItsFramesAndThenLeftAlone) {
  const Play choir = play("(simrep 8 (fn (i) (* 0.01 (lowpass 900 (saw (+ 100 i))))))");
  send({{choir}});
  const auto watch = std::make_unique<Watch>();
  watch->frames_wanted = 256;
  choir.track->watch = watch.get();
  run(192);
  EXPECT_FALSE(watch->done);
  run(64);
  ASSERT_TRUE(watch->done);
  EXPECT_EQ(watch->probe.nodes().back().count, 8);
  const double seconds = watch->probe.nodes().front().seconds;
  run(256);
  EXPECT_EQ(watch->probe.nodes().front().seconds, seconds);
}

TEST_F(WatchingTest, AMonitorThatNobodyEmptiesFillsUpAndThePiecePlaysOn) {
  const Play busy = play(R"((perform (fn (e) (take 4 (control "level" 0.5))) (fast 100 #"c4*20")))");
  send({{busy}});
  Monitor monitor;
  busy.track->monitor = &monitor;
  run(48000);
  EXPECT_THAT(run(48), testing::Contains(0.5F));
  EXPECT_EQ(monitor.notes.room(), 0U);
  EXPECT_EQ(monitor.steps.room(), 0U);
  EXPECT_EQ(monitor.controls.size(), 1U);
  EXPECT_EQ(monitor.take_peak(), 0.5F);
}

TEST_F(WatchingTest, MuteSlidesToSilenceAndLeavesOtherSlotsAlone) {
  send({{play("(const 0.5)", 0, 1)}, {play("(const 0.25)", 0, 2)}});
  run(64);
  send({{Mute{1, true}}});
  const Samples heard = run(512);
  EXPECT_FLOAT_EQ(heard[0], 0.75F);
  EXPECT_FLOAT_EQ(heard[240], 0.5F);
  EXPECT_FLOAT_EQ(heard[480], 0.25F);
}

}  // namespace
}  // namespace runnel::engine
