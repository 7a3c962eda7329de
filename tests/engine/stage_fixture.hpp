#pragma once

#include <gmock/gmock.h>

#include <deque>

#include "protocol/read.hpp"
#include "server/engine/stage/stage.hpp"
#include "server/language/compiler.hpp"
#include "tests/support/no_host.hpp"
#include "tests/support/realtime_trap.hpp"

namespace runnel::engine {

using Samples = std::vector<float>;

/// Plays the control thread's part. Every block is rendered under the real-time trap.
class StageTest : public testing::Test {
 protected:
  Play play(const std::string& text, std::int64_t fade_frames = 0, SlotKey slot = 1) {
    const auto program = language::compile(std::make_shared<protocol::Tree>(protocol::read_text(text)));
    Track& track = tracks_.emplace_back();
    track.performance = std::make_unique<Performance>(pool_, *controls_, program.code,
                                                      std::make_unique<tests::NoHost>(), Settings{});
    EXPECT_TRUE(track.performance->prepare()) << text;
    return {slot, &track, fade_frames};
  }

  void send(const std::vector<Command>& batch) { ASSERT_TRUE(stage_.submit(batch)); }

  /// The left channel; the right one goes to right_.
  Samples run(int frames, int block = 64) {
    Samples left(frames);
    right_.resize(frames);
    for (int done = 0; done < frames; done += block) {
      const tests::RealtimeTrap trap;
      stage_.process({}, std::array{&left[done], &right_[done]}, std::min(block, frames - done));
    }
    return left;
  }

  std::vector<std::int64_t> frames_of(Report::Kind kind) {
    for (Report report; stage_.take_report(report);) reports_.push_back(report);
    std::vector<std::int64_t> frames;
    for (const Report& report : reports_) {
      if (report.kind == kind) frames.push_back(report.frame);
    }
    return frames;
  }

  Pool pool_{std::size_t{256} << 20U, false};
  std::unique_ptr<Controls> controls_ = std::make_unique<Controls>();
  std::deque<Track> tracks_;
  Stage stage_{48000, {.slots = 4, .commands = 8}};
  Samples right_;
  std::vector<Report> reports_;
};

}  // namespace runnel::engine
