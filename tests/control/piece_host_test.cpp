#include "server/control/piece_host.hpp"

#include <gmock/gmock.h>

#include "tests/audio/scratch.hpp"
#include "tests/support/realtime_trap.hpp"

namespace runnel::control {
namespace {

class PieceHostTest : public testing::Test {
 protected:
  static constexpr int kFrames = 1000;

  PieceHost host() { return {workshop_, {}, cancelled_}; }

  static bool freeze(PieceHost& host, std::uint64_t key) {
    const std::vector<float> samples(kFrames, static_cast<float>(key));
    return host.extend_frozen(key, samples.data(), 0, 1, kFrames) && host.finish_frozen(key) != nullptr;
  }

  audio::Scratch scratch_;
  // Room for two frozen sounds in a piece, and two in the cache.
  Workshop workshop_{{.limits = {.tree = {}, .cache_bytes = 10 * kFrames, .frozen_bytes = 8 * kFrames},
                      .media = {scratch_ / ""},
                      .offline = true}};
  std::atomic<bool> cancelled_{false};
};

TEST_F(PieceHostTest, FetchesWhatTheAudioThreadWishesFor) {
  scratch_.write_tone({"late.wav"}, 10);
  PieceHost piece = host();
  const auto ask = [&](std::string_view name) {
    const tests::RealtimeTrap trap;
    return piece.sound(name, false);
  };
  EXPECT_TRUE(ask("late.wav").pending);
  EXPECT_TRUE(ask("lost.wav").pending);
  EXPECT_TRUE(ask("late.wav").pending);
  piece.fetch_wishes();
  EXPECT_FALSE(piece.has_wishes());
  EXPECT_EQ(ask("late.wav").sound->frames(), 10);
  EXPECT_THAT(std::string(ask("lost.wav").problem), testing::HasSubstr("no file \"lost.wav\""));
}

TEST_F(PieceHostTest, SharesAFileUntilItChanges) {
  scratch_.write_tone({"a.wav"}, 10);
  PieceHost first = host();
  const engine::Sound* sound = first.sound("a.wav", true).sound;
  EXPECT_EQ(host().sound("./a.wav", true).sound, sound);
  scratch_.write_tone({"a.wav"}, 20);
  EXPECT_EQ(host().sound("a.wav", true).sound->frames(), 20);
  EXPECT_EQ(first.sound("a.wav", true).sound->frames(), 10);
}

TEST_F(PieceHostTest, BoundsWhatIsFrozenAndWhatIsCached) {
  PieceHost first = host();
  EXPECT_TRUE(freeze(first, 1));
  EXPECT_TRUE(freeze(first, 2));
  EXPECT_FALSE(freeze(first, 3));

  PieceHost second = host();
  EXPECT_EQ(second.frozen(1), first.frozen(1));
  EXPECT_TRUE(freeze(second, 3));
  EXPECT_EQ(host().frozen(2), nullptr);
  EXPECT_EQ(first.frozen(2)->resident(0)[0], 2);
}

TEST(MediaFolders, JudgesAPathAfterResolvingItsLinks) {
  const audio::Scratch scratch;
  std::filesystem::create_directory(scratch / "media");
  std::filesystem::create_directory(scratch / "media2");
  std::filesystem::create_directory_symlink(scratch / "media2", scratch / "media/out");
  scratch.write_tone({"media/in.wav"}, 1);
  scratch.write_tone({"media2/a.wav"}, 1);
  const MediaFolders media({scratch / "media"});

  EXPECT_EQ(media.find("out/../media/in.wav").filename(), "in.wav");
  for (const char* name : {"../media2/a.wav", "out/a.wav", "absent/../out/a.wav", "out/absent.wav"}) {
    const auto refused = testing::ThrowsMessage<Error>(testing::HasSubstr("outside"));
    EXPECT_THAT([&] { media.find(name); }, refused) << name;
    EXPECT_THAT([&] { media.place_for(name); }, refused) << name;
  }
}

}  // namespace
}  // namespace runnel::control
