#include "server/audio/live_output.hpp"

#include <fmt/core.h>
#include <pthread.h>

#include <algorithm>
#include <utility>

#include "server/engine/room.hpp"
#include "shared/error.hpp"

namespace runnel::audio {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds kGoneAfter{2};
constexpr std::chrono::seconds kSearchEvery{1};
constexpr std::chrono::milliseconds kLongestGlance{
    50};  // time in which this process did not run is no evidence

}  // namespace

std::unique_ptr<Device> open_device(const DeviceRequest& request) {
  const bool from_file = !request.input_file.empty();
  if (from_file && !request.name.empty() && request.name != "null") {
    throw Error("--input plays a file into the null device; for a sound card's input use --inputs N");
  }
  if (request.name != "null" && !from_file) {
    if (auto card = open_card(request)) return card;
  }
  DeviceFormat format;
  format.rate = request.rate.value_or(format.rate);
  format.outputs = request.outputs.value_or(format.outputs);
  format.block = request.block;
  SoundPointer input = from_file ? load_sound(request.input_file, request.input_file, format.rate) : nullptr;
  format.inputs = input && request.inputs == 0 ? input->channels() : request.inputs;
  return open_null_device(format, std::move(input));
}

LiveOutput::LiveOutput(std::unique_ptr<Device> device, const engine::StageLimits& limits)
    : format_(device->format()),
      stage_(format_.rate, limits),
      clock_(format_.rate),
      recorder_(format_.rate, format_.outputs),
      reopen_(device->reopener()),
      device_(std::move(device)) {}

void LiveOutput::start() {
  device_->start([this](const Period& period) { on_device_period(period); });
}

void LiveOutput::stop() {
  if (search_.valid()) search_.get();
  stand_in_.reset();
  device_.reset();
  stopped_ = true;
}

std::optional<std::string> LiveOutput::supervise() {
  const Clock::time_point now = Clock::now();
  quiet_for_ += std::min<Clock::duration>(now - std::exchange(supervised_, now), kLongestGlance);
  if (stand_in_ && reopen_) seek_device();
  if (device_ && device_called_.exchange(false)) {
    quiet_for_ = {};
    if (!stand_in_) return std::nullopt;
    stand_in_.reset();
    gate_ = Gate::kOpen;
    return fmt::format("the device \"{}\" is back", format_.name);
  }
  Gate open = Gate::kOpen;
  if (quiet_for_ < kGoneAfter || !gate_.compare_exchange_strong(open, Gate::kShut)) return std::nullopt;
  next_search_ = now + kSearchEvery;
  stand_in_ = open_null_device(format_, nullptr);
  stand_in_->start([this](const Period& period) { play(period); });
  return fmt::format("the device \"{}\" has stopped; going on with the null device", format_.name);
}

/// A stream whose server or card has gone never starts again, so a new one is opened. Drivers can take
/// seconds over that, and over closing the old one, so it happens on another thread.
void LiveOutput::seek_device() {
  if (search_.valid()) {
    if (search_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
    device_ = search_.get();
    next_search_ = Clock::now() + kSearchEvery;
  } else if (Clock::now() >= next_search_ && !(device_ && device_called_)) {
    search_ = std::async(std::launch::async, [this, old = std::move(device_)]() mutable {
      old.reset();
      device_called_ = false;
      try {
        std::unique_ptr<Device> found = reopen_();
        if (found) found->start([this](const Period& period) { on_device_period(period); });
        return found;
      } catch (const Error&) {
        return std::unique_ptr<Device>();
      }
    });
  }
}

double LiveOutput::processor_seconds() const {
  timespec used{};
  if (processor_clock_ != 0) clock_gettime(processor_clock_, &used);
  return static_cast<double>(used.tv_sec) + 1e-9 * static_cast<double>(used.tv_nsec);
}

void LiveOutput::on_device_period(const Period& period) {
  Gate open = Gate::kOpen;
  if (gate_.compare_exchange_strong(open, Gate::kInUse)) {
    play(period);
    device_called_ = true;
    gate_ = Gate::kOpen;
  } else {
    for (float* samples : period.output) std::fill_n(samples, period.frames, 0.0F);
    device_called_ = true;
  }
}

void LiveOutput::play(const Period& period) {
  const Clock::time_point began = Clock::now();  // read through the vDSO, so not a system call
  const std::int64_t frame = stage_.frame();
  // Naming the clock takes no system call; reading it does, and is left to the control thread.
  if (clockid_t own = 0; pthread_getcpuclockid(pthread_self(), &own) == 0) processor_clock_ = own;
  if (period.xrun) ++xruns_;
  clock_.observe(frame, period.due);
  if (room_ != nullptr) room_->advance(frame);
  stage_.process(period.input, period.output, period.frames);
  if (logbook_ != nullptr) logbook_->note(period.output, period.frames);
  recorder_.capture(period.output, frame, period.frames);
  tap_.capture(period.output, period.frames);
  stage_.account(std::chrono::duration<double>(Clock::now() - began).count(), period.frames);
}

}  // namespace runnel::audio
