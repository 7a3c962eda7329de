#include <gmock/gmock.h>

#include <fstream>

#include "server/audio/frame_clock.hpp"
#include "server/audio/recorder.hpp"
#include "server/audio/render_file.hpp"
#include "server/audio/sound_file.hpp"
#include "tests/audio/scratch.hpp"
#include "tests/support/realtime_trap.hpp"

namespace runnel::audio {
namespace {

using testing::ElementsAre;

std::vector<float> contents(const std::string& path) {
  SoundFile file(path, path, 0);
  return file.read(0, file.frames());
}

TEST(RenderFile, WidensWhatWasWrittenBefore) {
  const Scratch scratch;
  const std::vector<float> samples{0.125, 0.25, 0.5};
  for (const char* name : {"a.wav", "a.flac"}) {
    RenderFile file({scratch / name});
    for (const int channels : {1, 2, 3, 1}) file.append({samples.data(), 1, channels, 1});
    file.finish();
    EXPECT_THAT(contents(scratch / name),
                ElementsAre(0.125, 0.125, 0, 0.125, 0.25, 0, 0.125, 0.25, 0.5, 0.125, 0.125, 0.125));
    EXPECT_EQ(file.peak(), 0.5);
  }
}

TEST(RenderFile, LeavesAnOlderFileAloneUnlessFinished) {
  const Scratch scratch;
  const std::string path = scratch.write_tone({"a.wav"}, 10);
  const float sample = 1;
  RenderFile({path}).append({&sample, 0, 1, 1});
  EXPECT_EQ(contents(path).size(), 10);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch / ""), {}), 1);
}

TEST(Recorder, RecordsFromStartToStopAndKeepsTimeOverAGap) {
  const Scratch scratch;
  Recorder recorder(48000, 2);
  std::array<float, 2> left{1, 2};
  std::array<float, 2> right{-1, -2};
  const auto capture = [&](std::int64_t frame) {
    const tests::RealtimeTrap trap;
    recorder.capture(std::array{left.data(), right.data()}, frame, 2);
  };
  capture(0);
  EXPECT_EQ(recorder.start(scratch / "a.wav", SampleFormat::kFloat32).first_frame, 2);
  capture(2);
  capture(5);
  EXPECT_EQ(recorder.stop()->lost_frames, 1);
  capture(7);
  EXPECT_FALSE(recorder.stop());
  EXPECT_THAT(contents(scratch / "a.wav"), ElementsAre(1, -1, 2, -2, 0, 0, 1, -1, 2, -2));
}

TEST(Recorder, StopsSoonThoughTheDiskWouldNeverCatchUp) {
  const Scratch scratch;
  Recorder recorder(48000, 1, std::chrono::milliseconds(20));
  std::array<float, 2> samples{0.5, 0.25};
  recorder.start(scratch / "a.flac", SampleFormat::kInt16);
  recorder.capture(std::array{samples.data()}, 0, 2);
  recorder.capture(std::array{samples.data()}, std::int64_t{1} << 50U, 2);  // after centuries of silence
  EXPECT_FALSE(recorder.stop());
  EXPECT_THAT(recorder.take_problems(), ElementsAre(testing::HasSubstr("a.flac\" is missing")));
  EXPECT_THAT(SoundFile(scratch / "a.flac", "a.flac", 0).read(0, 2), ElementsAre(0.5, 0.25));
}

TEST(FrameClock, IgnoresJitterAndFollowsDrift) {
  FrameClock clock(48000);
  const auto origin = std::chrono::steady_clock::now();
  const auto observe = [&](int tenth, int late_microseconds) {
    clock.observe(4800 * tenth, origin + std::chrono::microseconds(100'000 * tenth + late_microseconds));
  };
  observe(0, 0);
  const double start = clock.time_of(0);
  for (int tenth = 1; tenth <= 50; ++tenth) observe(tenth, tenth % 3 * 4000 + 300);
  EXPECT_EQ(clock.frame_at(start + 2.5), 120000);
  for (int tenth = 51; tenth <= 80; ++tenth) observe(tenth, 10'000);
  EXPECT_EQ(clock.frame_at(start + 2.5), 120000 - 480);
}

}  // namespace
}  // namespace runnel::audio
