// What queries of patterns give. The conformance vectors are run by end_to_end/test_patterns.py.
#include <gmock/gmock.h>

#include <random>
#include <set>

#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

using testing::AllOf;
using testing::DoubleNear;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

const std::string kOnsets = R"(
  (def (onset? e) (and (has "whole" e) (= (get 0 (get "whole" e)) (get 0 (get "part" e)))))
  (def (onsets from to p) (collect (filter onset? (query from to p))))
  (def (brief events) (collect (map (fn (e) [(get "whole" e) (get "value" e)]) events)))
)";

std::string onsets(const std::string& pattern, const std::string& span = "0 1") {
  return eval(kOnsets + "(brief (onsets " + span + " " + pattern + "))");
}

std::vector<double> values(const std::string& pattern, const std::string& span = "0 1") {
  return numbers_of(kOnsets + "(map (fn (e) (get \"value\" e)) (onsets " + span + " " + pattern + "))",
                    100'000);
}

std::string mini(const std::string& text) { return "#\"" + text + "\""; }

TEST(Patterns, AQueryGivesWholesPartsAndValues) {
  EXPECT_EQ(eval("(query 1/4 3/4 #\"a 2\")"), R"([{"whole":["0","1/2"],"part":["1/4","1/2"],"value":"a"},)"
                                              R"({"whole":["1/2","1"],"part":["1/2","3/4"],"value":2}])");
  EXPECT_EQ(eval("(query 1/4 1/2 (saw-signal))"), R"([{"part":["1/4","1/2"],"value":0.25}])");
}

TEST(Patterns, TimesAreExactOrAFault) {
  EXPECT_EQ(onsets("(late 0.1 (late (/ 1 3) 1))"), R"([[["13/30","43/30"],1]])");
  EXPECT_EQ(onsets("(fast 3 1)", "1000000000000 (+ 1000000000000 1/3)"),
            R"([[["1000000000000","3000000000001/3"],1]])");
  EXPECT_THAT(onsets("(late 1/4294967311 (late 1/4294967357 (late 1/4294967371 1)))"),
              HasSubstr("overflows"));
  EXPECT_THAT(onsets("(fast 1e300 1)"), HasSubstr("overflows"));
}

TEST(MiniNotation, FollowsTidalWhereThePeersDisagree) {
  EXPECT_EQ(onsets(mini("a(3,8,2)")), onsets(mini("~ a ~ ~ a ~ a ~")));
  EXPECT_EQ(onsets(mini("a(-3,8)")), onsets(mini("~ a a ~ a a ~ a")));
  EXPECT_EQ(onsets(mini("a - -1 -")), onsets(mini("a ~ -1 ~")));
  EXPECT_EQ(onsets(mini("a b, c")), onsets(mini("[a b, c]")));
  EXPECT_THAT(values("(segment 4 (saw-signal))"), ElementsAre(0, 0.25, 0.5, 0.75));
}

TEST(MiniNotation, ReadsRatiosLettersAndChords) {
  EXPECT_EQ(onsets(mini("a*3%2"), "0 2"), onsets("(fast 3/2 \"a\")", "0 2"));
  EXPECT_EQ(onsets("(late #\"q\" 1)"), onsets("(late 1/4 1)"));
  EXPECT_THAT(values(mini("c'maj")), ElementsAre(0, 4, 7));
  EXPECT_THAT(values(mini("a4'<min7 maj>'i")), ElementsAre(0, 4, 7, 9));
  EXPECT_THAT(values(mini("0'maj'5")), ElementsAre(0, 4, 7, 12, 16));
  EXPECT_EQ(onsets("(struct (inv #\"t(3,8)\") 1)"), onsets("(euclid-inv 3 8 1)"));
}

TEST(MiniNotation, ErrorsPointAtTheCharacter) {
  EXPECT_THAT(eval(mini("bd [sn} cp")),
              AllOf(HasSubstr("character 7: expected `]` to close the `[` at character 4"),
                    HasSubstr("\n    bd [sn} cp\n          ^")));
  for (const auto& [text, complaint] : std::map<std::string, std::string>{
           {"bd*", "character 4: expected a number after the *, but the text ends"},
           {"é*x2", "character 3: expected a number"},
           {"a(3)", "character 4: expected `,` and the number of steps"},
           {"a]", "character 2: expected no more closing brackets"},
           {"a $", "character 3: expected a step, but found `$`"},
           {"a, b | c", "character 6: `,` and `|` cannot be mixed"},
           {"a?2", "character 3: expected a chance from 0 to 1"},
           {"c'nope", "character 3: there is no such chord"},
           {"1%0", "character 1: this ratio divides by zero"},
           {"a!99999999", "character 2: expected a whole number of repeats"},
           {std::string(5000, '['), "nested 200 deep"}}) {
    EXPECT_THAT(eval(mini(text)), HasSubstr(complaint));
  }
}

TEST(MiniNotation, AMistakeInsideAFunctionIsRefusedBeforeItPlays) {
  const Played played = play("(seq (take 100 (const 0)) (defer (fn () #\"[1\")))", {.live = true});
  EXPECT_EQ(played.size(), 0U);
  EXPECT_THAT(played.faults, ElementsAre(HasSubstr("mini-notation")));
}

TEST(MiniNotation, AnyTextIsReadOrRefused) {
  constexpr std::string_view kCharacters = "ab01 .~-_!@*/?%|,:'()[]<>{}";
  std::mt19937 random(1);
  for (int i = 0; i < 600; ++i) {
    std::string text;
    while (text.size() < 1 + i % 9U) text += kCharacters[random() % kCharacters.size()];
    EXPECT_THAT(eval("(query 0 1 " + mini(text) + ")"),
                testing::AnyOf(testing::StartsWith("["), HasSubstr("expected"), HasSubstr("mini-notation")))
        << text;
  }
}

TEST(PatternChance, KeepsToItsOdds) {
  const auto share = [](const std::string& pattern) {
    return static_cast<double>(values(pattern, "0 250").size()) / 4000;
  };
  EXPECT_NEAR(share("(degrade-by 0.3 #\"1*16\")"), 0.7, 0.03);
  EXPECT_NEAR(share(mini("1*16?0.8")), 0.2, 0.03);
  EXPECT_NEAR(share(mini("[1?]*16?")), 0.25, 0.03);
  EXPECT_NEAR(share(mini("[1|~|~|~]*16")), 0.25, 0.03);
  EXPECT_NEAR(share("(often (fn (p) (silence)) #\"1*16\")"), 0.25, 0.03);
  EXPECT_NEAR(share("(rarely (fn (p) (silence)) #\"1*16\")"), 0.75, 0.03);
  EXPECT_EQ(share("(sometimes-by 0.4 (fn (p) (+ p 1)) #\"1*16\")"), 1);
  EXPECT_EQ(share("(degrade-by #\"0 1\" #\"1*16\")"), 0.5);
}

TEST(PatternChance, ShuffleKeepsEverySliceAndScrambleNeedNot) {
  EXPECT_THAT(values("(shuffle 4 (run 4))", "7 8"), UnorderedElementsAre(0, 1, 2, 3));
  EXPECT_NE(values("(shuffle 8 (run 8))", "0 1"), values("(shuffle 8 (run 8))", "1 2"));
  const std::vector<double> scrambled = values("(scramble 16 (run 16))");
  EXPECT_EQ(scrambled.size(), 16U);
  EXPECT_LT(std::set(scrambled.begin(), scrambled.end()).size(), 16U);
}

TEST(PatternChance, PerlinDriftsWithoutJumps) {
  const std::vector<double> drift = values("(segment 64 (perlin-signal))", "-4 4");
  EXPECT_THAT(drift, Each(DoubleNear(0.5, 0.5)));
  for (std::size_t i = 1; i < drift.size(); ++i) EXPECT_NEAR(drift[i], drift[i - 1], 1.875 / 64);
  EXPECT_GT(std::ranges::max(drift) - std::ranges::min(drift), 0.3);
}

TEST(Patterns, ScalesChordsAndArpeggios) {
  EXPECT_THAT(values("(scale \"minor\" #\"-1 0 2 7\")"), ElementsAre(-2, 0, 3, 12));
  EXPECT_THAT(values("(scale [0 5] #\"0 1 2\")"), ElementsAre(0, 5, 12));
  EXPECT_THAT(values("(chords \"min\" 2)"), ElementsAre(2, 5, 9));
  EXPECT_EQ(onsets("(arp \"updown\" #\"c'maj\")"), onsets(mini("0 4 7 4")));
  EXPECT_EQ(onsets("(arp #\"down converge\" #\"[0,1] [0,1,2,3]\")"), onsets(mini("[1 0] [0 3 1 2]")));
  EXPECT_THAT(onsets("(scale \"majr\" 0)"), HasSubstr("there is no scale \"majr\""));
}

TEST(Patterns, ArithmeticGivesPatterns) {
  EXPECT_EQ(onsets("(+ #\"1 2\" #\"10 20 30\")"), onsets("(pat-add #\"1 2\" #\"10 20 30\")"));
  EXPECT_EQ(onsets("(- 12 (slow 2 #\"e\"))", "0 2"), R"([[["0","2"],8]])");
  EXPECT_THAT(values("(midi->hz #\"57 69\")"), ElementsAre(220, 440));
  EXPECT_EQ(onsets("(pat-add-left (controls {note 1 s \"a\"}) {note 2})"),
            R"([[["0","1"],{"note":3,"s":"a"}]])");
}

TEST(Patterns, SlicingSetsBeginAndEnd) {
  EXPECT_EQ(onsets("(slice 4 #\"1 7\" (sound \"a\"))"), R"([[["0","1/2"],{"s":"a","begin":0.25,"end":0.5}],)"
                                                        R"([["1/2","1"],{"s":"a","begin":0.75,"end":1}]])");
  EXPECT_EQ(onsets("(loop-at 2 (sound \"a\"))"), R"([[["0","2"],{"s":"a","speed":0.5,"unit":"c"}]])");
}

TEST(Patterns, BecomeEventsInSeconds) {
  EXPECT_EQ(eval("(map (fn (e) [(get \"start\" e) (get \"dur\" e) (get \"value\" e)])"
                 "     (pattern->events #\"1 [~ 2]\" {cps 2 cycles 1.5}))"),
            "[[0,0.25,1],[0.375,0.125,2],[0.5,0.25,1]]");
}

std::string random_pattern(std::mt19937& random, int depth) {
  const std::vector<std::string> leaves{
      "#\"0 1 2\"", "#\"<3 [4 5]> 6@2 ~\"",      "#\"{1 2 3}%2\"", "#\"7(3,8,<0 1>)\"", "#\"[1 2]/3 4?\"",
      "#\"1|2 3\"", "(segment 3 (rand-signal))", "(run 5)"};
  const std::vector<std::string> wrappers{"fast 3/2",
                                          "slow #\"2 3\"",
                                          "late 1/3",
                                          "early #\"<0 0.2>\"",
                                          "rev",
                                          "palindrome",
                                          "iter 3",
                                          "every 2 rev",
                                          "ply 2",
                                          "chunk 3 rev",
                                          "rot 1",
                                          "off 1/8 rev",
                                          "euclid 2 5",
                                          "struct #\"1 0 1\"",
                                          "mask #\"1 <0 1>\"",
                                          "segment 5",
                                          "zoom 1/4 2/3",
                                          "compress 1/5 1/2",
                                          "linger 3/8",
                                          "inside 2 rev",
                                          "swing-by 1/3 2",
                                          "degrade",
                                          "sometimes rev",
                                          "shuffle 3",
                                          "scramble 2",
                                          "press",
                                          "bite 3 #\"2 0\"",
                                          "pat-add-right (sine-signal)",
                                          "stut-with 2 1/6 rev",
                                          "when-mod 3 1 rev",
                                          "squeeze-bind (fn (x) (+ x #\"0 1\"))",
                                          "outer-bind (fn (x) (saw-signal))"};
  const std::vector<std::string> pairings{"stack",   "cat",          "fastcat",
                                          "pat-add", "pat-add-left", "pat-mul-right"};
  const auto any = [&](const std::vector<std::string>& choices) {
    return choices[random() % choices.size()];
  };
  if (depth == 0) return any(leaves);
  const bool pairs = random() % 4 == 0;
  std::string text = "(" + any(pairs ? pairings : wrappers) + " ";
  if (pairs) text += random_pattern(random, depth - 1) + " ";
  return text + random_pattern(random, depth - 1) + ")";
}

TEST(Patterns, SplittingAQueryChangesNothing) {
  std::mt19937 random(6);
  for (int i = 0; i < 400; ++i) {
    const std::string pattern = random_pattern(random, 1 + i % 4);
    std::string pieces;
    std::string from = "-2";
    for (int cut = -2 * 120; from != "2";) {
      cut += 1 + static_cast<int>(random() % 90);
      const std::string to = cut >= 2 * 120 ? "2" : std::to_string(cut) + "/120";
      pieces += " (onsets " + from + " " + to + " p)";
      from = to;
    }
    const std::string common =
        kOnsets + "(def p " + pattern + ") (def (sorted s) (sort (collect (map str (brief s)))))";
    const std::string whole = eval(common + "(sorted (onsets -2 2 p))", 100'000);
    ASSERT_THAT(whole, testing::StartsWith("[")) << pattern;
    ASSERT_EQ(whole, eval(common + "(sorted (seq" + pieces + "))", 100'000)) << pattern;
  }
}

}  // namespace
}  // namespace runnel::tests
