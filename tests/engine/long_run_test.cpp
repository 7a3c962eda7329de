// A day of sound passes 2^31 frames, and then 2^32.
#include "tests/engine/stage_fixture.hpp"

namespace runnel::engine {
namespace {

constexpr int kFrames = 48000;
constexpr int kBlock = 100;

class LongRunTest : public StageTest, public testing::WithParamInterface<std::int64_t> {
 protected:
  /// A second with every kind of timing in it, on a stage whose count begins at `first`.
  Samples perform(std::int64_t first) {
    Stage stage(48000, {}, first);
    Play cued = play(R"((perform (fn (event) (take 500 (* 0.1 (saw 300)))) #"0 1 [2 3]"))", 0, 2);
    cued.quantum = 0.25;
    const std::vector<Command> commands{
        {SetTempo{.cycles_per_second = 3, .seek = 0.1}},
        {play("(* 0.2 (sine 441))")},
        {cued},
        {SetVolume{0.5}, first + 23777},
        {play("(* 0.2 (sine 700))", 2000), first + 23001},
        {SetTempo{.cycles_per_second = {}, .seek = {}, .nudge = 0.1}, first + 23500},
        {Stop{1, 300}, first + 40003}};
    EXPECT_TRUE(stage.submit(commands));
    Samples sound(kFrames);
    for (int done = 0; done < kFrames; done += kBlock) stage.process({}, std::array{&sound[done]}, kBlock);
    EXPECT_EQ(stage.figures().frame, first + kFrames);
    EXPECT_NEAR(stage.figures().cycle, 3.2, 1e-9);
    EXPECT_EQ(stage.figures().late_commands, 0U);
    for (Report report; stage.take_report(report);)
      EXPECT_NE(report.kind, Report::Kind::kNotice) << report.notice.text();
    return sound;
  }
};

TEST_P(LongRunTest, TheStageSoundsAsItDoesAtTheStart) {
  const Samples early = perform(0);
  EXPECT_GT(*std::max_element(early.begin() + 41000, early.end()), 0.01F);
  EXPECT_EQ(perform(GetParam() - kFrames / 2), early);
}

TEST_P(LongRunTest, APhaseIsStillRight) {
  const std::int64_t first = GetParam() - 500;
  send({{play("(drop " + std::to_string(first) + " (sine 441))")}});
  const Samples sound = run(1000);
  for (int i = 0; i < 1000; ++i) {
    const double turns = static_cast<double>((first + i) * 441 % 48000) / 48000;
    ASSERT_NEAR(sound[i], std::sin(2 * M_PI * turns), 1e-5) << i;
  }
}

INSTANTIATE_TEST_SUITE_P(Across, LongRunTest,
                         testing::Values(std::int64_t{1} << 31U, std::int64_t{1} << 32U));

}  // namespace
}  // namespace runnel::engine
