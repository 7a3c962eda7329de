#include <atomic>
#include <thread>

#include "server/audio/device.hpp"
#include "server/audio/file_input.hpp"
#include "server/audio/priority.hpp"

namespace runnel::audio {
namespace {

using Clock = std::chrono::steady_clock;

// It catches up on a late wake-up, as a card's buffer would allow, but not on a long stall.
constexpr std::chrono::milliseconds kLongestLag{500};

class NullDevice final : public Device {
 public:
  NullDevice(DeviceFormat format, SoundPointer input)
      : format_(std::move(format)),
        input_(std::move(input), format_.inputs, format_.block, FileInput::Mode::kLive),
        samples_(format_.outputs * format_.block) {
    format_.name = format_.driver = "null";
    for (int c = 0; c < format_.outputs; ++c) output_.push_back(samples_.data() + c * format_.block);
  }

  const DeviceFormat& format() const override { return format_; }

  void start(Callback callback) override {
    callback_ = std::move(callback);
    thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
  }

 private:
  void run(const std::stop_token& stop) {
    pthread_setname_np(pthread_self(), "runnel-audio");
    ask_for_realtime();
    Clock::time_point origin = Clock::now();
    for (std::int64_t frame = 0; !stop.stop_requested(); frame += format_.block) {
      const std::chrono::duration<double> elapsed(static_cast<double>(frame) / format_.rate);
      Clock::time_point due = origin + std::chrono::round<Clock::duration>(elapsed);
      std::this_thread::sleep_until(due);
      const bool stalled = Clock::now() - due > kLongestLag;
      if (stalled) {
        origin = due = Clock::now();
        frame = 0;
      }
      callback_({input_.next(format_.block), output_, format_.block, due, stalled});
    }
  }

  DeviceFormat format_;
  FileInput input_;
  std::vector<float> samples_;
  std::vector<float*> output_;
  Callback callback_;
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<Device> open_null_device(DeviceFormat format, SoundPointer input) {
  return std::make_unique<NullDevice>(std::move(format), std::move(input));
}

}  // namespace runnel::audio
