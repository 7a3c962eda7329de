#include <algorithm>
#include <cmath>
#include <ctime>
#include <nlohmann/json.hpp>
#include <optional>

#include "protocol/read.hpp"
#include "server/audience/simulated_crowd.hpp"
#include "server/dsp/denormals.hpp"
#include "server/engine/performance.hpp"
#include "server/engine/probe.hpp"
#include "server/language/compiler.hpp"
#include "tests/fuzz/impatient.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/test_host.hpp"

namespace runnel::fuzz {
namespace {

// A low rate and a quick tempo bring the later parts of a piece within few frames.
constexpr int kRate = 4000;
constexpr double kCyclesASecond = 2;
constexpr std::array kBlocks{1, 64, 37, 256, engine::kMaxBlock};
constexpr std::clock_t kMostProcessorTime = CLOCKS_PER_SEC / 25;

/// Made only for a piece that asks for it, since a room takes longer to make than most pieces to play.
using Crowd = std::optional<audience::SimulatedCrowd>;

class Host final : public Impatient<tests::TestHost> {
 public:
  explicit Host(Crowd& crowd) : crowd_(crowd) {}

  engine::Room* room() override {
    if (!crowd_) crowd_.emplace(20, kRate / 10, 0);  // told of a lower rate, so that they hurry
    return &crowd_->room();
  }

 private:
  Crowd& crowd_;
};

class Trial {
 public:
  Trial(engine::Pool& pool, language::Program program) : pool_(pool), program_(std::move(program)) {
    moment_.tempo.cycles_per_second = kCyclesASecond;
  }

  /// As in the daemon: played, watched, swapped for itself and left to ring out.
  bool play_live() {
    engine::Performance old = performance(false);
    if (!prepare(old)) return false;
    if (!play(old)) return true;
    engine::Performance fresh = performance(false);
    if (!prepare(fresh)) return true;
    const auto probe = std::make_unique<engine::Probe>();
    fresh.watch(probe.get());
    fresh.take_state(old);
    if (old.performs() && fresh.performs()) {
      constexpr int kFadeFrames = 80;
      old.release(kFadeFrames);
      fresh.cross_in(kFadeFrames);
      play_block(old, 2 * kFadeFrames);
    }
    if (!play_block(fresh, 100)) return true;
    fresh.shed(0.5);
    play_block(fresh, 100);
    return true;
  }

  void play_offline() {
    engine::Performance offline = performance(true);
    if (prepare(offline)) play(offline);
  }

  void print() {
    if (!has_time()) return;
    engine::Performance printing = performance(true);
    std::string value;
    const bool printed = printing.evaluate(8, value);
    require(check_notices(printing) != printed, "a piece has a value or a fault");
    require(!printed || nlohmann::json::accept(value), "a value is printed as JSON", value);
  }

 private:
  engine::Performance performance(bool offline) {
    return {pool_,
            *controls_,
            program_.code,
            std::make_unique<Host>(crowd_),
            {.rate = kRate, .offline = offline, .max_voices = 128, .max_bytes = kHeapBytes}};
  }

  /// A heavy piece would take the time of a thousand others. It is given up between blocks, so one that
  /// never finishes a block still shows.
  bool has_time() const { return std::clock() - began_ < kMostProcessorTime; }

  bool prepare(engine::Performance& performance) {
    if (!has_time()) return false;
    const bool prepared = performance.prepare();
    require(check_notices(performance) != prepared, "a piece is prepared or has a fault");
    return prepared;
  }

  bool play(engine::Performance& performance) {
    return std::ranges::all_of(kBlocks, [&](int frames) { return play_block(performance, frames); });
  }

  bool play_block(engine::Performance& performance, int frames) {
    static const std::vector<float> kInput = tests::half_sine(100, 0, engine::kMaxBlock, kRate);
    static const float* const kInputs = kInput.data();
    moment_.input = &kInputs;
    moment_.input_channels = 1;
    if (crowd_) crowd_->advance(moment_.frame);
    const engine::Rendered block = performance.render(moment_, frames);
    moment_.frame += frames;
    require(block.frames >= 0 && block.frames <= frames, "a block is no longer than was asked for");
    require(block.channels >= 1 && block.channels <= engine::kMaxChannels, "a block has 1 to 64 channels");
    for (std::ptrdiff_t channel = 0; channel < block.channels && block.frames > 0; ++channel) {
      const float* samples = block.samples + channel * block.stride;
      require(
          std::all_of(samples, samples + block.frames, [](float sample) { return std::isfinite(sample); }),
          "all samples are finite");
    }
    check_notices(performance);
    return block.frames == frames && has_time();
  }

  /// True if one of them says that the performance has stopped.
  bool check_notices(engine::Performance& performance) const {
    constexpr std::size_t kLongestCharacter = 4;
    bool stopped = false;
    for (engine::Notice notice; performance.take_notice(notice);) {
      stopped = stopped || notice.kind == engine::Notice::Kind::kSlotFault;
      require(!notice.text().empty() && program_.place(notice.site).known, "a notice has a cause and a place",
              notice.text());
      const bool is_cut = notice.length + kLongestCharacter > notice.characters.size();
      if (notice.kind == engine::Notice::Kind::kMessage && !is_cut)
        require(nlohmann::json::accept(notice.text()), "a whole message is JSON", notice.text());
    }
    return stopped;
  }

  engine::Pool& pool_;
  language::Program program_;
  std::unique_ptr<engine::Controls> controls_ = std::make_unique<engine::Controls>();
  Crowd crowd_;
  engine::Moment moment_;
  std::clock_t began_ = std::clock();
};

}  // namespace

void render(std::string_view bytes) {
  static engine::Pool pool(2 * kHeapBytes, false);
  language::Program program;
  try {
    program = language::compile(std::make_shared<const protocol::Tree>(protocol::read_piece(bytes)));
  } catch (const Error& error) {
    return require(error.place().known, "an error names a place", error.what());
  }
  const dsp::FlushDenormals flush;
  Trial trial(pool, std::move(program));
  if (trial.play_live()) trial.play_offline();
  trial.print();
  require(pool.used_bytes() == 0, "every page goes back to the pool");
}

}  // namespace runnel::fuzz
