// Laws of the language, on random trees.
#include <gmock/gmock.h>

#include <random>

#include "tests/support/measure.hpp"
#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

constexpr int kRounds = 150;
constexpr std::int64_t kFrames = 3000;

class Properties : public testing::Test {
 protected:
  std::string number(double lo, double hi) {
    return std::to_string(std::uniform_real_distribution(lo, hi)(random_));
  }
  std::string whole(int lo, int hi) { return std::to_string(std::uniform_int_distribution(lo, hi)(random_)); }

  /// Fills a template: S is a smaller tree, F a frequency, T a time, N a count and G a gain.
  std::string tree(int depth = 3) {
    static const std::vector<std::string> kLeaves{"(sine F)",
                                                  "(saw F)",
                                                  "(square F)",
                                                  "(triangle F)",
                                                  "(noise)",
                                                  "(rand -1 1)",
                                                  "(note 60 T)",
                                                  "(line G G T)",
                                                  "(pwl T G 0.03)",
                                                  "[G G G]",
                                                  "(empty)",
                                                  "(adsr T T T G T)",
                                                  "(sample \"clip.wav\")",
                                                  "(glide T T (choose [G G]))",
                                                  "(walk 0 0.1 -1 1)",
                                                  "(sine (+ F (* 100 (sine F))))"};
    static const std::vector<std::string> kBranches{"(+ S S)",
                                                    "(- S S)",
                                                    "(* S S)",
                                                    "(* G S)",
                                                    "(sim S S S)",
                                                    "(seq S S)",
                                                    "(seq (take N S) S)",
                                                    "(slice T 0.04 S)",
                                                    "(drop N S)",
                                                    "(cycle (seq [0] (take N S)))",
                                                    "(hold T S)",
                                                    "(lowpass F S)",
                                                    "(bandpass (+ 2000 (* 500 (tanh S))) S {q 3})",
                                                    "(pan G S)",
                                                    "(map (fn (x) (* x (abs (tanh x)))) S)",
                                                    "(scan (fn (y x) (+ (* 0.5 y) (* 0.5 x))) 0 S)",
                                                    "(at T S)",
                                                    "(stretch 0.7 S)",
                                                    "(sustain 1.5 S)",
                                                    "(set-logical-stop T S)",
                                                    "(flip S S)",
                                                    "(reverse (take N S))",
                                                    "(simrep 5 (fn (i) (at (* i T) (* 0.3 (lowpass F S)))))",
                                                    "(seqrep 3 (fn (i) S))",
                                                    "(let ((m (memo S))) (+ m (at T m)))",
                                                    "(bind (fn (r) (seq (take N S) r)) (take N S))",
                                                    "(feedback (fn (y) (+ (* 0.3 (tanh y)) S)))",
                                                    "(interleave S S)"};
    const auto& choices = depth == 0 ? kLeaves : kBranches;
    std::string text;
    for (const char c : choices[random_() % choices.size()]) {
      text += c == 'S'   ? tree(static_cast<int>(random_() % depth))
              : c == 'F' ? number(50, 3000)
              : c == 'T' ? number(0.001, 0.02)
              : c == 'N' ? whole(1, 900)
              : c == 'G' ? number(0, 1)
                         : std::string(1, c);
    }
    return text;
  }

  static void expect_same(const std::string& a, const Playing& how_a, const std::string& b,
                          const Playing& how_b, double tolerance = 1e-5) {
    const Played first = play(a, how_a);
    const Played second = play(b, how_b);
    EXPECT_THAT(first.faults, testing::IsEmpty()) << a;
    // Trailing silence may be mono in one and wide in the other.
    for (std::size_t c = 0; c < std::max(first.channels.size(), second.channels.size()); ++c) {
      EXPECT_LE(worst_difference(first.channels[c % first.channels.size()],
                                 second.channels[c % second.channels.size()]),
                tolerance)
          << a << "\n"
          << b;
    }
  }
  static void expect_same(const std::string& a, const std::string& b) {
    expect_same(a, {.frames = kFrames}, b, {.frames = kFrames});
  }

  std::mt19937 random_{20};
};

TEST_F(Properties, OutputDoesNotDependOnTheBlockSize) {
  for (int round = 0; round < kRounds; ++round) {
    const std::string piece = tree(4);
    expect_same(piece, {.frames = kFrames, .block = 1024}, piece,
                {.frames = kFrames, .block = round % 10 == 0 ? 1 : std::stoi(whole(2, 300))});
  }
}

TEST_F(Properties, LiveEqualsOffline) {
  for (int round = 0; round < kRounds; ++round) {
    const std::string piece = tree(4);
    expect_same(piece, {.frames = kFrames}, piece, {.frames = kFrames, .live = true}, 1e-6);
  }
}

TEST_F(Properties, ThreadsGiveTheSameBytes) {
  for (int round = 0; round < 30; ++round) {
    const std::string piece = "(simrep 150 (fn (i) (at (* i 0.0001) " + tree(2) + ")))";
    expect_same(piece, {.frames = kFrames}, piece, {.frames = kFrames, .threads = 2}, 0);
  }
}

TEST_F(Properties, SeqAndAddAreAssociative) {
  for (int round = 0; round < kRounds; ++round) {
    const std::string open = round % 2 == 0 ? "(seq " : "(+ ";
    const std::array parts{"(slice 0 0.015 " + tree() + ")", tree(), tree()};
    expect_same(open + open + parts[0] + parts[1] + ")" + parts[2] + ")",
                open + parts[0] + open + parts[1] + parts[2] + "))");
  }
}

TEST_F(Properties, TakeAndThenItsRestIsTheOriginal) {
  for (int round = 0; round < kRounds; ++round) {
    const std::string piece = tree(4);
    expect_same(piece, "(bind (fn (rest) rest) (take " + whole(0, 2000) + " " + piece + "))");
  }
}

}  // namespace
}  // namespace runnel::tests
