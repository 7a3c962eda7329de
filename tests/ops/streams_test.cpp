#include <numeric>
#include <set>

#include "tests/support/cases.hpp"
#include "tests/support/measure.hpp"

namespace runnel::tests {
namespace {

using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::Ge;
using testing::Le;
using testing::Pair;

TEST(Streams, AnyNumericParameterTakesAStream) {
  expect_values({
      {"(count 1 [1 2 3])", "[1,2,4,7]"},
      {"(take [2 9] (count))", "[0,1]"},
      {"(take [] (count))", "[]"},
      {"(repeat-each [1 0 3] [\"a\" \"b\" \"c\"])", R"(["a","c","c","c"])"},
      {"(stride (cycle [1 3]) (count))", "[0,1,4,5,8,9,12,13]"},
      {"(hold (/ [2 1] sample-rate) (count))", "[0,0,1]"},
      {"(group [1 2] (count))", "[[0],[1,2]]"},
  });
}

TEST(Streams, HoldAnyValue) {
  expect_values({
      {"(seq [1] [\"a\"] (channels [2] [3]) [true])", R"([1,"a",[2,3],true])"},
      {"(map (fn (n) (take n (count))) [1 2])", "[[0],[0,1]]"},
      {"(map (fn (x) (+ x (take 2 (count)))) [10])", "[[10,11]]"},
      {"(flatten [1 [2 [3]] (take 2 (count))])", "[1,2,3,0,1]"},
      {"(> (take 3 (count)) 1)", "[false,false,true]"},
      {"(= (interleave [1] [\"a\"]) \"a\")", "[false,true]"},
      {"(map (fn (x) (and (> x 0) (< x 2))) [0 1 2])", "[false,true,false]"},
      {"(map (fn (x) (if (= x 0) 0 (/ 1 x))) [0 2])", "[0,0.5]"},
      {"(map (fn (x) (if (> x 0) \"up\" 0)) [0 1])", R"([0,"up"])"},
      {"(scan (fn (all x) (append all [x])) [] [1 2])", "[[1],[1,2]]"},
      {"(map (fn (f) (get 1 f)) (* 2 (channels [1] [3])))", "[6]"},
  });
}

TEST(Streams, FeedbackIsTheSameStreamOneSampleLate) {
  expect_values({
      {"(feedback (fn (y) (+ y [1 2 3])))", "[1,3,6,6,6,6,6,6]"},
      {"(feedback (fn (y) (+ [1] y (cons 0 y))))", "[1,1,2,3,5,8,13,21]"},
      {"(feedback (fn (y) (map + y [1 2 3])))", "[1,3,6]"},
      {"(feedback (fn (y) (* (+ y 1) [1 2 3])))", "[1,4,15]"},
      {"(feedback (fn (a) (+ 1 (feedback (fn (b) (+ a b))))))", "[1,2,4,8,16,32,64,128]"},
      {"(feedback (fn (y) (if (> y 1) 0 (+ y 1))))", "[1,2,0,1,2,0,1,2]"},
  });
}

TEST(Streams, ALoopThatAddsUpKeepsAllItsDigits) {
  const std::vector<float> sound = sound_of("(sin (scan + 0 (+ 0.0625 (* 0 (sine 1)))))");
  EXPECT_LT(worst_error(sound, [](double t) { return std::sin(0.0625 * (t * kRate + 1)); }), 1e-6);
}

TEST(Streams, MemoReplaysAndShareGoesOn) {
  expect_values({
      {"(let ((m (memo (take 3 (rand))))) (= (collect m) (collect m)))", "true"},
      {"(let ((m (memo (rand)))) (map = (drop 500 m) (drop 500 m)))",
       "[true,true,true,true,true,true,true,true]"},
      {"(let ((s (share (count)))) (seq (take 2 s) [9] (take 2 s)))", "[0,1,9,2,3]"},
      {"(let ((s (share (count)))) (interleave s s))", "[0,1,2,3,4,5,6,7]"},
      {"(let ((s (share (count)))) (- (repeat-each 2 s) (repeat-each 2 s)))", "[0,0,0,0,0,0,0,0]"},
      {"(def fib (memo (cons 0 (cons 1 (+ fib (drop 1 fib)))))) (nth 70 fib)", "190392490709135"},
      {"(let ((s (share (count)))) (+ s (seq [0 0] s)))", "[0,1,4,6,8,10,12,14]"},
  });
}

TEST(Streams, EffectsFireExactlyWhenTheirElementIsPulled) {
  const Played played =
      play("(hold 0.01 (take 3 (each (fn (x) (emit \"x\" x)) (count))))", {.block = 1000, .live = true});
  const auto message = [](int frame, const std::string& x) {
    return Pair(frame, R"({"name":"x","value":)" + x + "}");
  };
  EXPECT_THAT(played.messages, ElementsAre(message(0, "0"), message(480, "1"), message(960, "2")));
}

TEST(Streams, EndlessRecursionAndLongScoresNeedNoMoreMemoryAsTheyGo) {
  for (const std::string piece : {
           "(def (switch a b) (bind (fn (more) (switch b more)) (slice 0 0.001 a))) (switch (sine 440) "
           "(noise))",
           "(def (from x) (cons x (from (+ x 1)))) (hold 0.0002 (from 0))",
           "(def (echo) (sim (note c4 0.003) (at 0.001 (echo)))) (echo)",
           "(def (round) (sim (note c4 0.003) (seq (rest 0.001) (round)))) (round)",
           "(def (eat s) (seq (take 40 s) (eat (drop 40 s)))) (eat (count))",
           "(def m (memo (noise))) (def twice (+ m m)) (seq [0] twice)",
           "(let ((s (share (noise)))) (+ s (hold 0.01 s)))",
           "(let ((m (memo (noise)))) (- m (drop 5 m)))",
           "(seqrep 1000000 (fn (i) (sustain 3 (note (mod i 90) 0.001))))",
       }) {
    const Played brief = play(piece, {.frames = 9600, .live = true});
    const Played lengthy = play(piece, {.frames = 480'000, .live = true});
    EXPECT_EQ(lengthy.size(), 480'000U) << piece << testing::PrintToString(lengthy.faults);
    EXPECT_LE(lengthy.peak_bytes, brief.peak_bytes + 2 * engine::Pool::kPageBytes) << piece;
  }
}

TEST(Streams, LongWorkBeforeTheFirstSampleIsDoneAhead) {
  for (const std::string piece :
       {"(seq (rest 0.01) (slice 60 61 (saw 110)))", "(sim (at 0.01 (reverse (slice 0 60 (saw 110)))))"}) {
    const Played live = play(piece, {.frames = 2000, .block = 64, .live = true});
    EXPECT_TRUE(live.faults.empty() && live.warnings.empty()) << piece;
    EXPECT_LT(worst_difference(live.mono(), sound_of(piece, {.frames = 2000})), 1e-5) << piece;
  }
}

TEST(Streams, AControlSlidesToItsNewValue) {
  const auto set_at_100 = [](engine::Moment& moment, engine::Controls& controls) {
    if (moment.frame == 100) controls.claim(engine::Controls::key("x"))->store(3);
  };
  const std::vector<float> sound =
      sound_of("(control \"x\" 1)", {.frames = 2000, .block = 50, .live = true, .before_block = set_at_100});
  EXPECT_LT(worst_error(sound, [](double t) { return 1 + 2 * std::clamp((t * kRate - 99) / 960, 0.0, 1.0); }),
            1e-6);
}

TEST(Streams, LiveInputIsHeardAtTheTimeItArrives) {
  const std::vector<float> sound =
      sound_of("(seq (take 100 (const 0)) (input 1))", {.frames = 999, .live = true});
  EXPECT_LT(
      worst_error(sound, [](double t) { return t * kRate < 99.5 ? 0 : 0.5 * std::sin(kTurn * 150 * t); }),
      1e-6);
}

std::pair<double, double> mean_and_deviation(const std::string& piece) {
  const std::vector<float> values = sound_of(piece, {.frames = 100'000});
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  return {mean, std::sqrt(rms(values) * rms(values) - mean * mean)};
}

TEST(Chance, DistributionsHaveTheirMeansAndDeviations) {
  const std::vector<std::tuple<std::string, double, double>> cases{
      {"(rand 1 3)", 2, 1 / std::sqrt(3)},
      {"(noise)", 0, 1 / std::sqrt(3)},
      {"(rand-int 0 3)", 1.5, std::sqrt(1.25)},
      {"(gaussian 1 0.5)", 1, 0.5},
      {"(exponential 0.5)", 0.5, 0.5},
      {"(triangular 0 6)", 3, std::sqrt(1.5)},
      {"(log (exp-rand 1 (exp 2)))", 1, 1 / std::sqrt(3)},
      {"(choose [0 1] {weights [3 1]})", 0.25, std::sqrt(3) / 4},
      {"(cycle (branch [1 [1]] [0 [7]] [3 [0]]))", 0.25, std::sqrt(3) / 4},
      {"(cycle (flip [0] [1]))", 0.5, 0.5},
      {"(def (coin) (seq (flip [0] [1]) (coin))) (coin)", 0.5, 0.5},
      {"(map (fn (x) (random)) (count))", 0.5, 1 / std::sqrt(12)},
      {"(map number (markov \"0\" {\"0\" {\"0\" 2 \"1\" 1} \"1\" {\"0\" 1}}))", 0.25, std::sqrt(3) / 4}};
  for (const auto& [piece, mean, deviation] : cases) {
    EXPECT_THAT(mean_and_deviation(piece),
                Pair(testing::DoubleNear(mean, 0.015), testing::DoubleNear(deviation, 0.015)))
        << piece;
  }
}

TEST(Chance, AWalkStaysInBoundsAndTakesSmallSteps) {
  std::vector<double> walk = numbers_of("(walk 5 1 4 8)", 2000);
  EXPECT_EQ(walk[0], 5);
  EXPECT_THAT(walk, Each(AllOf(Ge(4), Le(8))));
  EXPECT_GT(std::ranges::max(walk), 7.9);
  std::adjacent_difference(walk.begin(), walk.end(), walk.begin());
  EXPECT_THAT(std::span(walk).subspan(1), Each(AllOf(Ge(-1), Le(1))));
}

TEST(Chance, ShuffleGivesEveryOrderOfTheSameItems) {
  const std::vector<double> items = numbers_of("(cycle (shuffle [1 2 3]))", 300);
  std::set<std::vector<double>> orders;
  for (auto round = items.begin(); round != items.end(); round += 3) orders.emplace(round, round + 3);
  EXPECT_THAT(orders, AllOf(testing::SizeIs(6), Each(testing::UnorderedElementsAre(1, 2, 3))));
}

TEST(Chance, AGraphWalkPlaysItsSectionsUntilThereIsNoWayOn) {
  expect_values({{"(walk-graph \"a\" {a {b 1 a 0} b {c 1}} {a [1] b [2 2] c [3]})", "[1,2,2,3]"}});
  expect_faults({{"(walk-graph \"a\" {a {z 1}} {a [1]})", "1:1", "leads to \"z\""}});
}

TEST(Chance, ASeedReproducesARun) {
  const std::string piece = "(sim (noise) (cycle (take (rand 1 9) (gaussian 0 1))))";
  EXPECT_EQ(sound_of(piece, {.frames = 999, .seed = 4}), sound_of(piece, {.frames = 999, .seed = 4}));
  EXPECT_NE(sound_of(piece, {.frames = 999, .seed = 4}), sound_of(piece, {.frames = 999, .seed = 5}));
  EXPECT_GT(rms(sound_of("(- (noise) (noise))", {.frames = 999})), 0.7);
  EXPECT_NEAR(rms(sound_of("(simrep 100 (fn (i) (noise)))", {.frames = 9999})), 10 / std::sqrt(3), 0.2);
}

TEST(Chance, AddingAVoiceLeavesTheChanceOfTheOthersAlone) {
  const std::string voice = "(sine (hold 0.001 (rand 200 800)))";
  const std::string silent = "(* 0 (rand 0 1))";
  const std::vector<std::array<std::string, 2>> pairs{
      {voice, "(sim " + silent + " " + voice + ")"},
      {"(* 0.5 (+ (noise) " + voice + "))", "(* 0.5 (+ (noise) " + silent + " " + voice + "))"},
      {"(sim " + voice + ")", "(sim " + voice + " " + silent + ")"},
      {"(simrep 1 (fn (i) (* (- 1 i) (noise))))", "(simrep 2 (fn (i) (* (- 1 i) (noise))))"},
      {"(channels " + voice + ")", "(channels " + voice + " (noise))"}};
  for (const auto& [before, after] : pairs)
    EXPECT_LT(worst_difference(sound_of(before, {.frames = 999}), sound_of(after, {.frames = 999})), 1e-6)
        << after;
}

}  // namespace
}  // namespace runnel::tests
