#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <future>
#include <memory>
#include <optional>
#include <string>

#include "server/audio/device.hpp"
#include "server/audio/frame_clock.hpp"
#include "server/audio/logbook.hpp"
#include "server/audio/recorder.hpp"
#include "server/audio/tap.hpp"
#include "server/engine/stage/stage.hpp"

namespace runnel::engine {
class Room;
}

namespace runnel::audio {

/// The device that was asked for, or else the null device when there is no card. Throws Error.
std::unique_ptr<Device> open_device(const DeviceRequest& request);

/// A stage played by a device, with its clock and its recorder. While the device does not ask for sound,
/// the null device stands in, so that time goes on and requests are answered. The control thread owns it.
class LiveOutput {
 public:
  LiveOutput(std::unique_ptr<Device> device, const engine::StageLimits& limits);

  /// Before `start`: lets the audience's doings in before each block.
  void admit(engine::Room* room) { room_ = room; }

  /// Throws Error.
  void start();

  /// Before `start`: every block is noted in `logbook`.
  void keep(Logbook& logbook) { logbook_ = &logbook; }

  /// After this the audio thread touches nothing.
  void stop();

  /// To be called often. Tells when the device has gone or come back.
  std::optional<std::string> supervise();

  const DeviceFormat& format() const { return stand_in_ ? stand_in_->format() : format_; }
  /// The processor time that the audio thread has used. It starts afresh when another thread takes over.
  double processor_seconds() const;

  std::uint64_t xruns() const { return xruns_; }
  bool stopped() const { return stopped_; }  // any thread
  Tap& tap() { return tap_; }
  engine::Stage& stage() { return stage_; }
  FrameClock& clock() { return clock_; }
  Recorder& recorder() { return recorder_; }

 private:
  enum class Gate : std::uint8_t { kOpen, kInUse, kShut };

  void on_device_period(const Period& period);
  void play(const Period& period);
  void seek_device();

  DeviceFormat format_;
  engine::Stage stage_;
  FrameClock clock_;
  Recorder recorder_;
  Tap tap_;
  std::atomic<bool> stopped_{false};
  engine::Room* room_ = nullptr;
  std::atomic<std::uint64_t> xruns_{0};

  std::atomic<Gate> gate_{Gate::kOpen};  // keeps the device off the stage while the stand-in is on it
  std::atomic<bool> device_called_{false};
  std::chrono::steady_clock::time_point supervised_;
  std::chrono::steady_clock::duration quiet_for_{};

  Logbook* logbook_ = nullptr;
  std::atomic<clockid_t> processor_clock_{0};  // the audio thread's; 0 until that has run

  Device::Reopener reopen_;
  std::chrono::steady_clock::time_point next_search_;
  std::unique_ptr<Device> device_;  // null while it is sought, and until it is found
  std::unique_ptr<Device> stand_in_;
  std::future<std::unique_ptr<Device>> search_;
};

}  // namespace runnel::audio
