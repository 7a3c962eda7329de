#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "server/audio/sound_writer.hpp"
#include "server/audio/ticker.hpp"
#include "server/engine/stage/queue.hpp"

namespace runnel::audio {

/// Writes the live output to a file. The audio thread only copies into a queue, which a writer thread
/// empties; a slow or full disk therefore costs the recording, never the sound.
class Recorder {
 public:
  struct Take {
    std::string path;
    std::int64_t first_frame = 0;  // on the engine's clock
    std::int64_t frames = 0;
    std::int64_t lost_frames = 0;  // written as silence, because the disk fell behind
  };

  /// `patience` is how long `stop` lets the disk catch up; one that is slower than the sound never would.
  Recorder(int rate, int channels, std::chrono::milliseconds patience = std::chrono::seconds(10));
  ~Recorder();
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  /// Audio thread: every block of output, in order.
  void capture(std::span<float* const> output, std::int64_t frame, int frames);

  // These wait for the disk, and throw Error.

  Take start(const std::filesystem::path& path, SampleFormat samples);

  /// Nothing when it was not recording, or when a problem ends the recording first.
  std::optional<Take> stop();

  // These never wait for the disk.

  std::optional<Take> take() const;

  /// Why a recording stopped or has a gap; each is told once.
  std::vector<std::string> take_problems();

 private:
  struct Packet {
    std::int64_t frame = 0;
    int frames = 0;
    std::array<float, 128> samples{};  // interleaved
  };

  // These need writing_.
  void drain();
  void write_up_to(std::int64_t frame);
  void write_part(std::vector<float>& samples);

  using Clock = std::chrono::steady_clock;

  int rate_;
  int channels_;
  std::chrono::milliseconds patience_;
  std::atomic<Clock::time_point> give_up_at_{Clock::time_point::max()};  // set while `stop` waits
  engine::Queue<Packet> packets_;
  std::atomic<std::int64_t> captured_{0};  // the frame after the last block

  std::mutex writing_;
  std::unique_ptr<SoundWriter> writer_;

  mutable std::mutex telling_;  // changing take_ needs both mutexes, and reading it either
  std::optional<Take> take_;
  std::vector<std::string> problems_;

  Ticker writer_thread_;
};

}  // namespace runnel::audio
