#include "server/control/feeds.hpp"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <thread>

#include "protocol/read.hpp"
#include "server/control/piece.hpp"
#include "tests/support/realtime_trap.hpp"

namespace runnel::control {
namespace {

using nlohmann::json;
using testing::ElementsAre;

class FeedsTest : public testing::Test {
 protected:
  void prepare(const std::string& text) {
    piece_.compile(workshop_, std::make_shared<protocol::Tree>(protocol::read_text(text)), {}, 1);
    piece_.prepare();
  }

  /// As the audio thread does it.
  std::vector<float> render(int frames) {
    engine::Rendered block;
    {
      const tests::RealtimeTrap trap;
      block = piece_.performance->render(moment_, frames);
    }
    moment_.frame += frames;
    return {block.samples, block.samples + block.frames};
  }

  json push(const json& request) { return workshop_.feeds().push("in", request); }

  Workshop workshop_{{.limits = {.tree = {}}, .media = {}}};
  Piece piece_;
  engine::Moment moment_;
};

TEST_F(FeedsTest, FillsGapsAndEndsAfterTheLastElement) {
  prepare(R"((feed "in" (count 10)))");
  EXPECT_THAT(render(2), ElementsAre(10, 11));
  push({{"values", {1, 2}}});
  EXPECT_THAT(render(3), ElementsAre(1, 2, 12));
  EXPECT_EQ(push({{"values", {3}}, {"end", true}})["missed"], 1);
  EXPECT_THAT(render(4), ElementsAre(3));
}

TEST_F(FeedsTest, MakesRecordsAndTextOnTheAudioThread) {
  prepare(R"((map (fn (e) (+ (length (get "word" e)) (get 1 (get "pair" e)))) (feed "in")))");
  push(json::parse(R"({"values": [{"word": "more than a word", "pair": [true, 0.5]}], "end": true})"));
  EXPECT_THAT(render(2), ElementsAre(16.5));
}

TEST_F(FeedsTest, AReaderDoesNotFollowItsQueueToAnotherName) {
  prepare(R"((feed "in"))");
  push({{"values", {1, 2}}, {"close", true}});
  EXPECT_THAT(render(1), ElementsAre(1));
  workshop_.feeds().push("other", {{"values", {7}}});
  EXPECT_THAT(render(1), ElementsAre());
}

TEST_F(FeedsTest, LosesNothingBetweenThreads) {
  constexpr int kElements = 100'000;  // twice round the queue
  prepare(R"((map first (feed "in" [-1])))");
  std::jthread producer([&](const std::stop_token& stop) {
    for (int n = 0; n < kElements && !stop.stop_requested();) {
      json values = json::array();
      for (int i = n; i < std::min(n + 100, kElements); ++i) values.push_back(json::array({i}));
      n += push({{"values", values}})["accepted"].get<int>();
    }
    push({{"end", true}});
  });
  int next = 0;
  for (std::vector<float> block; !(block = render(256)).empty();) {
    for (const float sample : block) {
      if (sample < 0) continue;
      ASSERT_EQ(sample, next++);
    }
  }
  EXPECT_EQ(next, kElements);
}

}  // namespace
}  // namespace runnel::control
