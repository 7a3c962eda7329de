// The room, and pieces that play to a full one as the audio thread does.
#include "server/engine/room.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <fstream>
#include <sstream>

#include "server/audience/simulated_crowd.hpp"
#include "tests/support/no_host.hpp"
#include "tests/support/piece.hpp"
#include "tests/support/realtime_trap.hpp"

namespace runnel::tests {
namespace {

using engine::Room;
using enum engine::RoomEvent::Kind;

TEST(Room, ChangesOnlyBetweenBlocksAndStampsEventsWithTheirFrame) {
  Room room(4);
  ASSERT_TRUE(room.post({.kind = kJoin, .member = 1}));
  EXPECT_EQ(room.count(), 0U);
  room.advance(512);
  EXPECT_EQ(room.count(), 1U);
  EXPECT_EQ(room.log(0).frame, 512);
  EXPECT_EQ(room.heard(), 0U);
  room.advance(768);
  EXPECT_EQ(room.heard(), 1U);
}

TEST(Room, ForgetsTheInputThatWasSetLongestAgo) {
  Room room(4);
  ASSERT_TRUE(room.post({.kind = kJoin, .member = 1}));
  for (std::uint64_t key = 1; key <= Room::kInputs; ++key)
    ASSERT_TRUE(room.post({.kind = kValue, .member = 1, .key = key, .value = 1}));
  ASSERT_TRUE(room.post({.kind = kValue, .member = 1, .key = 1, .value = 2}));
  ASSERT_TRUE(room.post({.kind = kValue, .member = 1, .key = 99, .value = 3}));
  room.advance(0);
  EXPECT_EQ(room.value(1, 1, {}), 2);
  EXPECT_TRUE(std::isnan(room.value(1, 2, {})));
  EXPECT_EQ(room.value(1, 99, {}), 3);
}

class RoomHost final : public NoHost {
 public:
  explicit RoomHost(Room& room) : room_(room) {}
  Room* room() override { return &room_; }

 private:
  Room& room_;
};

class AudiencePiece : public testing::TestWithParam<std::string> {};

TEST_P(AudiencePiece, PlaysToAFullRoomWithoutAllocatingLockingOrCallingTheSystem) {
  constexpr int kRate = 16000;
  constexpr int kBlock = 256;
  std::ostringstream text;
  text << std::ifstream("examples/audience/" + GetParam() + ".rnl").rdbuf();
  const language::Program program = compile_text(text.str());
  const auto crowd = std::make_unique<audience::SimulatedCrowd>(200, kRate, 1);
  engine::Pool pool(std::size_t{128} << 20U, false);
  const auto controls = std::make_unique<engine::Controls>();
  engine::Performance performance(pool, *controls, program.code, std::make_unique<RoomHost>(crowd->room()),
                                  {.rate = kRate});
  ASSERT_TRUE(performance.prepare());

  float peak = 0;
  for (engine::Moment moment; moment.frame < 30 * kRate; moment.frame += kBlock) {
    engine::Rendered block;
    {
      const RealtimeTrap trap;
      crowd->advance(moment.frame);
      block = performance.render(moment, kBlock);
    }
    ASSERT_EQ(block.frames, kBlock);
    peak = std::max(peak, *std::max_element(block.samples, block.samples + kBlock));
    engine::Notice notice;
    ASSERT_FALSE(performance.take_notice(notice)) << notice.text();
  }
  EXPECT_GT(peak, 0.05);
  EXPECT_LT(peak, 1);
}

INSTANTIATE_TEST_SUITE_P(Examples, AudiencePiece, testing::Values("murmuration", "crossroads", "word-bells"));

}  // namespace
}  // namespace runnel::tests
