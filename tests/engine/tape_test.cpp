#include "server/engine/tape.hpp"

#include <gtest/gtest.h>

#include <thread>

#include "server/engine/feed.hpp"
#include "tests/support/realtime_trap.hpp"

namespace runnel::engine {
namespace {

using Word = Tape::Word;
using Outcome = Feed::Outcome;

class TapeTest : public testing::Test {
 protected:
  ~TapeTest() override { current_tape = nullptr; }

  std::unique_ptr<Tape> live_tape() {
    auto tape = std::make_unique<Tape>(pages_);
    tape->go_live();
    return tape;
  }

  /// Takes rising numbers from a feed that never runs dry, until there is a gap. Says how many.
  std::size_t flood(Tape& tape) {
    current_tape = &tape;
    const Word before = taken_;
    const tests::RealtimeTrap trap;
    for (Word head = 0; !tape.overflowed(); ++taken_) {
      if (feed_.queued() == 0 && !feed_.push({&taken_, 1})) break;
      if (feed_.take(0, head, {}) != Outcome::kTaken || head != taken_) break;
    }
    return taken_ - before;
  }

  std::shared_ptr<QueuePages> pages_ = Tape::make_pages(8);
  Feed feed_;
  Word taken_ = 0;
};

TEST_F(TapeTest, AFloodWaitsForRoomAndReplaysWithTheSameGaps) {
  const auto tape = live_tape();
  std::vector<std::size_t> bursts;
  std::vector<Word> words;
  for (int i = 0; i < 3; ++i) {
    bursts.push_back(flood(*tape));
    EXPECT_EQ(bursts.back(), 65536U);
    std::ranges::copy(tape->drain(), std::back_inserter(words));
  }
  EXPECT_FALSE(tape->overflowed());

  Tape replayed(std::move(words));
  current_tape = &replayed;
  Word expected = 0;
  for (const std::size_t burst : bursts) {
    const Word end = expected + burst;
    for (Word head = 0; feed_.take(0, head, {}) == Outcome::kTaken;) ASSERT_EQ(head, expected++);
    EXPECT_EQ(expected, end);
  }
}

TEST_F(TapeTest, FloodsLeaveRoomForWhatCannotWait) {
  std::vector<std::unique_ptr<Tape>> flooded;
  for (int i = 0; i < 7; ++i) flood(*flooded.emplace_back(live_tape()));
  const auto listening = live_tape();
  std::vector<float> mebibyte(1 << 18);
  for (int i = 0; i < 7; ++i) listening->share_samples(mebibyte);
  EXPECT_FALSE(listening->overflowed());
  listening->share_samples(mebibyte);
  EXPECT_TRUE(listening->overflowed());
  for (const auto& tape : flooded) EXPECT_FALSE(tape->overflowed());
}

TEST_F(TapeTest, GivesWholeEntriesToAnotherThreadAndThenAllItsPagesBack) {
  constexpr Word kEntries = 20000;
  const std::size_t free_at_first = pages_->free_words();
  auto tape = live_tape();
  std::jthread writer([&] {
    for (Word i = 0; i < kEntries; ++i) tape->share(true, i);
  });
  for (Word turn = 0; turn < kEntries;) {
    const std::vector<Word> words = tape->drain();
    ASSERT_EQ(words.size() % 3, 0U);
    for (std::size_t at = 2; at < words.size(); at += 3) ASSERT_EQ(words[at], turn++);
  }
  writer.join();
  EXPECT_EQ(pages_->free_words(), free_at_first - QueuePages::kPageWords);
  tape.reset();
  EXPECT_EQ(pages_->free_words(), free_at_first);
}

}  // namespace
}  // namespace runnel::engine
