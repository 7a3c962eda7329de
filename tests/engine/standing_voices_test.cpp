// A mix plays its endless voices without visiting them, and nothing else may tell.
#include "server/engine/stage/watch.hpp"
#include "tests/engine/stage_fixture.hpp"
#include "tests/support/measure.hpp"
#include "tests/support/piece.hpp"

namespace runnel::engine {
namespace {

using tests::sound_of;
using tests::worst_difference;

class StandingVoices : public StageTest {};

/// Voices of three shapes, some of which start late. `wrap` is put round each.
std::string mix_of(int voices, const std::string& wrap = "(fn (s) s)") {
  return "(simrep " + std::to_string(voices) + " (fn (i) (at (* (mod i 5) 0.003) (" + wrap +
         " (* 0.003 (if (= 0 (mod i 7)) (sine (+ 200 i)) (if (= 1 (mod i 7)) (sine (+ 300 (* i (sine 9))))"
         " (pan (/ i 300) (lowpass 900 (saw (+ 50 i)))))))))))";
}

TEST_F(StandingVoices, SoundAsVisitedOnesDoOnEveryChannel) {
  for (const int voices : {8, 100, 300}) {
    for (const std::string outer : {"(* 0.5 ", "(pan 0.2 "}) {
      const tests::Playing how{.frames = 3000, .block = 50, .live = true};
      const tests::Played standing = tests::play(outer + mix_of(voices) + ")", how);
      const tests::Played visited = tests::play(outer + mix_of(voices, "(fn (s) (take 4000 s))") + ")", how);
      ASSERT_EQ(standing.channels.size(), 2U);
      EXPECT_EQ(standing.peak_voices, voices);
      for (const std::size_t c : {0, 1})
        EXPECT_LT(worst_difference(standing.channels[c], visited.channels[c]), 1e-6) << voices << outer;
    }
  }
}

TEST_F(StandingVoices, GiveTheSameBitsOnAnyNumberOfThreads) {
  const std::string piece = "(sim " + mix_of(300) + " (simrep 600 (fn (i) (* 0.001 (sine i)))))";
  const Samples alone = sound_of(piece, {.frames = 30000, .block = 1024});
  for (const int threads : {2, 5})
    EXPECT_EQ(sound_of(piece, {.frames = 30000, .block = 1024, .threads = threads}), alone);
}

TEST_F(StandingVoices, CanBeCutInMidBlockAndGoneOnFromTwice) {
  const std::string voices = "(def s (simrep 40 (fn (i) (* 0.02 (lowpass 900 (saw (+ 50 i)))))))";
  const Samples whole = sound_of(voices + "s", {.frames = 2000});
  const Samples cut =
      sound_of(voices + "(bind (fn (rest) (* 0.5 (sim rest rest))) (take 777 s))", {.frames = 2000});
  EXPECT_LT(worst_difference(cut, whole), 1e-6);
}

TEST_F(StandingVoices, AreAllSeenByAWatchWhichChangesNoBit) {
  const std::string piece = "(simrep 70 (fn (i) (* 0.01 (lowpass 900 (saw (+ 100 i))))))";
  const Play watched = play(piece);
  send({{watched}});
  Samples heard = run(128);
  const auto watch = std::make_unique<Watch>();
  watch->frames_wanted = 128;
  watched.track->watch = watch.get();
  std::ranges::copy(run(256), std::back_inserter(heard));
  EXPECT_EQ(watch->probe.nodes().back().count, 70);
  EXPECT_EQ(watch->probe.nodes().back().lanes, 64);
  EXPECT_EQ(heard, sound_of(piece, {.frames = 384, .block = 64}));
}

TEST_F(StandingVoices, AreShedNewestFirst) {
  const auto piece = [](const std::string& voices) {
    return "(simrep " + voices + " (fn (i) (* 0.01 (if (= i 3) (take 99999 (sine 50)) (sine (+ 100 i))))))";
  };
  send({{play(piece("20"))}});
  run(640);
  send({{Shed{1, 0.5}}});
  run(640);
  const Samples expected = sound_of(piece("10"), {.frames = 3200});
  EXPECT_LT(worst_difference(run(1920), std::span(expected).subspan(1280)), 1e-6);
}

}  // namespace
}  // namespace runnel::engine
