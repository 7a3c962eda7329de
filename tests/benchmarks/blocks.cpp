// The audio thread's own CPU time for each block, while another thread swaps the piece 100 times a second.
// usage: block_benchmark PIECE SECONDS. The piece may use `swap`, which counts the swaps.
#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdio>
#include <ctime>
#include <map>
#include <thread>

#include "protocol/read.hpp"
#include "server/engine/stage/stage.hpp"
#include "server/language/compiler.hpp"
#include "tests/support/no_host.hpp"

namespace runnel::engine {
namespace {

using Clock = std::chrono::steady_clock;

constexpr double kRate = 48000;
constexpr int kBlock = 64;
constexpr std::int64_t kFadeFrames = 960;
constexpr std::chrono::milliseconds kBetweenSwaps{10};

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

std::vector<double> render_in_real_time(Stage& stage, double seconds) {
  std::vector<double> costs(static_cast<std::size_t>(seconds * kRate / kBlock));
  std::array<float, kBlock> left{};
  std::array<float, kBlock> right{};
  Clock::time_point due = Clock::now();
  for (double& cost : costs) {
    std::this_thread::sleep_until(due += std::chrono::nanoseconds(static_cast<int>(1e9 * kBlock / kRate)));
    const double began = thread_seconds();
    stage.process({}, std::array{left.data(), right.data()}, kBlock);
    cost = thread_seconds() - began;
  }
  return costs;
}

void measure(const std::string& piece, double seconds) {
  Pool pool(std::size_t{256} << 20U, true);
  const auto controls = std::make_unique<Controls>();
  std::map<const Track*, std::unique_ptr<Track>> tracks;
  Stage stage(kRate, {});
  std::vector<double> costs;
  std::atomic<bool> done = false;
  std::thread audio([&] {
    costs = render_in_real_time(stage, seconds);
    done = true;
  });
  int swaps = 0;
  for (Clock::time_point due = Clock::now(); !done; std::this_thread::sleep_until(due += kBetweenSwaps)) {
    const std::string text = "(def swap " + std::to_string(swaps) + ")" + piece;
    auto track = std::make_unique<Track>();
    track->performance = std::make_unique<Performance>(
        pool, *controls, language::compile(std::make_shared<protocol::Tree>(protocol::read_text(text))).code,
        std::make_unique<tests::NoHost>(), Settings{});
    if (track->performance->prepare() && stage.submit(std::array{Command{Play{1, track.get(), kFadeFrames}}}))
      ++swaps;
    const Track* key = track.get();
    tracks[key] = std::move(track);
    for (Report report; stage.take_report(report);) {
      if (report.kind == Report::Kind::kRetired) tracks.erase(report.track);
    }
  }
  audio.join();
  std::ranges::sort(costs);
  const auto share = [&](double rank) {
    return 100 * costs[static_cast<std::size_t>(rank * static_cast<double>(costs.size() - 1))] * kRate /
           kBlock;
  };
  std::printf("%d swaps; of the period: median %.0f%%, 99%% %.0f%%, 99.9%% %.0f%%\n", swaps, share(0.5),
              share(0.99), share(0.999));
}

}  // namespace
}  // namespace runnel::engine

int main(int count, char** arguments) {
  if (count != 3) return 2;
  runnel::engine::measure(arguments[1], std::stod(arguments[2]));
}
