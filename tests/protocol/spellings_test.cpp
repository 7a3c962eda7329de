#include <gmock/gmock.h>

#include <random>

#include "protocol/read.hpp"
#include "protocol/tree_size.hpp"
#include "protocol/write.hpp"

namespace runnel::protocol {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

std::string json_of(std::string_view piece) { return write_json(read_piece(piece)); }

std::string complaint(std::string_view piece, const TreeLimits& limits = {}) {
  try {
    return "accepted " + write_json(read_piece(piece, "", limits));
  } catch (const Error& error) {
    return to_string(error.place()) + ": " + error.what();
  }
}

TEST(Spellings, TextMeansWhatTheJsonDoes) {
  EXPECT_EQ(json_of("(sine 440) ; a tone"), R"(["sine",440])");
  EXPECT_EQ(json_of("((fn (x) x) -1/4)"), R"([["fn",["x"],["var","x"]],["ratio",-1,4]])");
  EXPECT_EQ(json_of("(let ((a [1 true])) {freq a})"),
            R"(["let",[["a",["list",1,true]]],{"freq":["var","a"]}])");
  EXPECT_EQ(json_of("(def (f x) 1 2) #\"bd sn\""),
            R"(["do",["def","f",["fn",["x"],["do",1,2]]],["mini","bd sn"]])");
  EXPECT_EQ(json_of(R"("a\n\u00e9\ud83c\udfb5")"), "\"a\\u000a\u00e9\U0001F3B5\"");
}

TEST(Spellings, AreToldApart) {
  EXPECT_EQ(json_of(R"(["noise"])"), R"(["noise"])");
  EXPECT_EQ(json_of(R"(["a" "b"])"), R"(["list","a","b"])");
  EXPECT_EQ(json_of("[1 2]"), R"(["list",1,2])");
  EXPECT_EQ(json_of(R"({"a": 1})"), json_of(R"({"a" 1})"));
  EXPECT_EQ(json_of("// a tone\n[\"sine\", /* hz */ 440]"), R"(["sine",440])");
}

TEST(Spellings, ReadsFilesAsPeopleSaveThem) {
  const std::string expected = json_of("(str \"\u00e9\" -1)");
  EXPECT_EQ(json_of("\xEF\xBB\xBF; note\r\n(str\t\"\u00e9\"\u00a0-1)\r\n"), expected);
  EXPECT_EQ(json_of("; note\r(str \u201c\u00e9\u201d \u22121)"), expected);
  EXPECT_EQ(json_of("(str \"\xE9\" -1)"), expected);
  EXPECT_EQ(json_of("[\"str\",\u00a0\"\u00e9\", -1]"), expected);
  for (const std::u16string& wide : {u"\uFEFF(str \"\u00e9\" -1)"s, u"(str \"\u00e9\" -1)"s}) {
    std::string bytes(reinterpret_cast<const char*>(wide.data()), wide.size() * 2);
    EXPECT_EQ(json_of(bytes), expected);
    for (std::size_t i = 0; i < bytes.size(); i += 2) std::swap(bytes[i], bytes[i + 1]);
    EXPECT_EQ(json_of(bytes), expected);
  }
}

TEST(Spellings, MistakesNameTheirCauseAndPlace) {
  const std::vector<std::array<std::string, 3>> cases{
      {"(sine\r\n  (+ 1 2)", "1:1", "never closed"},
      {"(sine 440))", "1:11", "nothing for it to close"},
      {"(sine [1 2)", "1:11", "expected \"]\""},
      {"(\u00e9 0,5)", "1:4", "decimal comma"},
      {"(f \"abc)", "1:4", "string is never closed"},
      {"(f 1/0)", "1:4", "not a fraction"},
      {"(f 1e999)", "1:4", "not a number"},
      {"(if 1 2)", "1:1", "two branches"},
      {"(let (a 1) a)", "1:7", "a name and its value"},
      {"(1 2)", "1:2", "square brackets"},
      {"{freq}", "1:2", "has no value"},
      {" ; nothing", "1:1", "empty"},
      {"RIFF\0\0abc"s, "1:5", "not a text file"},
      {"[\"sine\",\n 440,]", "2:6", "broken JSON"},
      {"[\"sine\", \u201cx\u201d]", "1:10", "curly quote"},
      {R"(["list", "1e999", 1e-999, -1e999])", "1:27", "64 bits"},
      {R"(["f", {"a": {"b": 1}, "a": [2]}])", "at /1/a", "write a list as"},
      {R"(["f", {"a": 1, "a": 2}])", "at /1", "given twice"},
      {R"(["add", 1, ["mul", null]])", "at /2/1", "null"},
      {R"(["add", {"a/b": [1, 2]}])", "at /1/a~1b", "write a list as"},
  };
  for (const auto& [piece, place, cause] : cases)
    EXPECT_THAT(complaint(piece), AllOf(StartsWith(place + ": "), HasSubstr(cause))) << piece;
}

TEST(Spellings, LimitsAreNamedWithTheirValues) {
  const auto nested = [](const std::string& open, const std::string& close, int depth) {
    std::string text;
    for (int i = 0; i < depth; ++i) text += open;
    text += "1";
    for (int i = 0; i < depth; ++i) text += close;
    return text;
  };
  for (const auto& [open, close] : {std::pair("(neg ", ")"), std::pair("[\"neg\",", "]")}) {
    EXPECT_THAT(complaint(nested(open, close, 512)), StartsWith("accepted"));
    for (const int depth : {513, 100'000})
      EXPECT_THAT(complaint(nested(open, close, depth)), HasSubstr("nesting: deeper than 512"));
  }
  EXPECT_THAT(complaint("[1 2 3 4 5 6]", {.nodes = 5}), HasSubstr("nodes: more than 5"));
}

std::string random_text(std::mt19937_64& random, int depth) {
  const auto part = [&] { return random_text(random, depth - 1); };
  switch (random() % (depth == 0 ? 5 : 13)) {
    case 0:
      return write_text({"",
                         {Node{.step = {},
                               .number = std::ldexp(static_cast<double>(random()) - 9e18,
                                                    static_cast<int>(random() % 200) - 160),
                               .text = {},
                               .names = {},
                               .children = {}}}});
    case 1:
      return std::to_string(static_cast<std::int64_t>(random())) + "/" + std::to_string(random() % 1000 + 1);
    case 2:
      return std::array{R"("")", R"x("a \"b\" \\ ;)")x", "\"\u97f3\\u0009\"", "true"}[random() % 4];
    case 3:
    case 4:
      return std::array{"x", "midi->hz", "+", "\u00e9"}[random() % 4];
    case 5:
      return "[" + part() + " " + part() + "]";
    case 6:
      return "{z " + part() + " \"b c\" " + part() + "}";
    case 7:
      return "(fn (x y) " + part() + ")";
    case 8:
      return "(let ((a " + part() + ") (b " + part() + ")) " + part() + ")";
    case 9:
      return "(do (def a " + part() + ") " + part() + ")";
    case 10:
      return "(if " + part() + " (and " + part() + ") (or))";
    case 11:
      return "((f) " + part() + ")";
    default:
      return "(var " + part() + " [])";
  }
}

TEST(Spellings, TextToJsonToTextLosesNothing) {
  std::mt19937_64 random(7);
  for (int round = 0; round < 500; ++round) {
    const std::string text = random_text(random, 4);
    EXPECT_EQ(write_text(read_piece(write_json(read_text(text)), "piece.json")), text);
  }
}

/// The skimmer must refuse just what the reader would, in the same words and at the same place.
void expect_limits_agree(const std::string& piece, Skimmer::Spelling spelling) {
  const auto skimmed = [&](const TreeLimits& limits) -> std::string {
    try {
      check_piece_size(piece, spelling, "", limits);
      return "accepted";
    } catch (const Error& error) {
      return to_string(error.place()) + ": " + error.what();
    }
  };
  const std::size_t nodes = read_piece(piece).nodes.size();
  EXPECT_EQ(skimmed({.nodes = nodes}), "accepted") << piece;
  EXPECT_THAT(skimmed({.nodes = nodes - 1}), HasSubstr("--max-nodes")) << piece;
  for (std::size_t nesting = 3; nesting < 7; ++nesting)
    EXPECT_THAT(complaint(piece, {.nesting = nesting}), StartsWith(skimmed({.nesting = nesting}))) << piece;
}

TEST(Spellings, ATreeIsMeasuredExactlyWithoutBeingBuilt) {
  std::mt19937_64 random(8);
  for (int round = 0; round < 300; ++round) {
    const std::string text = "(f " + random_text(random, 4) + ")";
    expect_limits_agree(text, Skimmer::Spelling::kText);
    expect_limits_agree(json_of(text), Skimmer::Spelling::kJson);
  }
  for (const char* text : {"(def (f x) (g 1) 2) #\"bd (sn\" ; (a comment\n(let ((a 1)) a a)",
                           "(f\u00a0\u201ca ( b\u201d #\u201cc\u201d \"\\\\\" a#\"b\")"})
    expect_limits_agree(text, Skimmer::Spelling::kText);
  expect_limits_agree("[\"fn\", [], /* [ */ 1/**/, // \"\n {\"a/b\": [\"f\", \"]\"]}]",
                      Skimmer::Spelling::kJson);
}

}  // namespace
}  // namespace runnel::protocol
