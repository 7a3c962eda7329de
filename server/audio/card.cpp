#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "server/audio/device.hpp"
#include "server/audio/priority.hpp"
#include "server/audio/rtaudio_library.hpp"
#include "server/engine/moment.hpp"
#include "shared/error.hpp"

namespace runnel::audio {
namespace {

struct Driver {
  const char* name;
  rtaudio_api_t api;
};

// Whoever runs JACK means it to be used, and ALSA's devices are usually held by a sound server.
constexpr std::array<Driver, 3> kDrivers{
    {{"jack", RTAUDIO_API_UNIX_JACK}, {"pulse", RTAUDIO_API_LINUX_PULSE}, {"alsa", RTAUDIO_API_LINUX_ALSA}}};

/// The drivers' libraries print pages of complaints about every device that is not there. This
/// silences descriptor 2 for all threads; the daemon's log does not depend on it.
class MutedErrors {
 public:
  MutedErrors() : saved_(fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3)) {
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    dup2(nowhere, STDERR_FILENO);
    close(nowhere);
  }
  ~MutedErrors() {
    dup2(saved_, STDERR_FILENO);
    close(saved_);
  }
  MutedErrors(const MutedErrors&) = delete;
  MutedErrors& operator=(const MutedErrors&) = delete;

 private:
  int saved_;
};

using Session = std::unique_ptr<rtaudio, void (*)(rtaudio_t)>;

/// Null when the driver is not available.
Session open_session(const Driver& driver) {
  Session session(RUNNEL_RTAUDIO(create)(driver.api), RUNNEL_RTAUDIO(destroy));
  if (RUNNEL_RTAUDIO(error)(session.get()) != nullptr ||
      RUNNEL_RTAUDIO(current_api)(session.get()) != driver.api) {
    session.reset();
  }
  return session;
}

std::vector<Card> cards_of(const Driver& driver) {
  const Session session = open_session(driver);
  const int count = session ? RUNNEL_RTAUDIO(device_count)(session.get()) : 0;
  std::vector<Card> cards;
  for (int index = 0; index < count; ++index) {
    const unsigned id = rtaudio_device_at(session.get(), index);
    const rtaudio_device_info_t info = RUNNEL_RTAUDIO(get_device_info)(session.get(), id);
    if (info.output_channels + info.input_channels == 0) continue;
    cards.push_back({info.name, driver.name, static_cast<int>(info.output_channels),
                     static_cast<int>(info.input_channels), static_cast<int>(info.preferred_sample_rate),
                     std::vector<int>(std::begin(info.sample_rates), std::ranges::find(info.sample_rates, 0)),
                     info.is_default_output != 0, id});
  }
  std::ranges::stable_partition(cards, &Card::preferred);
  return cards;
}

/// A whole name or a driver's name wins over a part of a name. Without a name, the first output does.
std::optional<Card> choose(const std::string& name) {
  std::vector<Card> seen;
  for (const Driver& driver : kDrivers) {
    for (const Card& card : cards_of(driver)) {
      if (card.outputs == 0) continue;
      if (name.empty() || name == card.name || name == card.driver || name == card.full_name()) return card;
      seen.push_back(card);
    }
  }
  if (name.empty()) return std::nullopt;
  std::string names;
  for (const Card& card : seen) {
    if (strcasestr(card.full_name().c_str(), name.c_str()) != nullptr) return card;
    names += fmt::format("\"{}\", ", card.full_name());
  }
  throw Error(fmt::format("there is no device \"{}\"; the devices here are: {}\"null\"", name, names));
}

DeviceFormat negotiate(const Card& card, const DeviceRequest& request) {
  DeviceFormat format{
      .name = card.name, .driver = card.driver, .block = request.block, .inputs = request.inputs};
  const auto offers = [&](int rate) { return std::ranges::count(card.rates, rate) > 0; };
  format.rate = request.rate.value_or(offers(format.rate) ? format.rate : card.rate);
  format.outputs = request.outputs.value_or(std::min(format.outputs, card.outputs));
  if (!offers(format.rate)) {
    throw Error(fmt::format("the device \"{}\" does not run at {} Hz, only at {}", card.full_name(),
                            format.rate, fmt::join(card.rates, ", ")));
  }
  if (format.outputs > card.outputs) {
    throw Error(fmt::format("the device \"{}\" has {} outputs, not {}", card.full_name(), card.outputs,
                            format.outputs));
  }
  return format;
}

class CardDevice final : public Device {
 public:
  CardDevice(const Card& card, const DeviceRequest& request)
      : format_(negotiate(card, request)),
        session_(open_session(*std::ranges::find(kDrivers, card.driver, &Driver::name))) {
    if (!session_) fail("open");
    rtaudio_stream_parameters_t output{card.id, static_cast<unsigned>(format_.outputs), 0};
    rtaudio_stream_parameters_t input{card.id, static_cast<unsigned>(format_.inputs), 0};
    // PulseAudio lists a card's input and output as two devices.
    if (format_.inputs > 0 && card.inputs == 0)
      input.device_id = RUNNEL_RTAUDIO(get_default_input_device)(session_.get());
    rtaudio_stream_options_t options{.flags = RTAUDIO_FLAGS_NONINTERLEAVED | RTAUDIO_FLAGS_SCHEDULE_REALTIME,
                                     .num_buffers = 0,
                                     .priority = kAudioPriority,
                                     .name = "runnel"};
    auto block = static_cast<unsigned>(format_.block);
    if (RUNNEL_RTAUDIO(open_stream)(session_.get(), &output, format_.inputs > 0 ? &input : nullptr,
                                    RTAUDIO_FORMAT_FLOAT32, format_.rate, &block, &CardDevice::on_period,
                                    this, &options, nullptr) != 0) {
      fail("open");
    }
    format_.block = static_cast<int>(block);
    RUNNEL_RTAUDIO(show_warnings)(session_.get(), 0);
  }

  const DeviceFormat& format() const override { return format_; }

  void start(Callback callback) override {
    callback_ = std::move(callback);
    RUNNEL_RTAUDIO(start_stream)(session_.get());
    if (RUNNEL_RTAUDIO(is_stream_running)(session_.get()) == 0) fail("start");
  }

  Reopener reopener() const override {
    return [was = format_]() -> std::unique_ptr<Device> {
      const MutedErrors muted;
      const DeviceRequest request{was.name, was.rate, was.outputs, was.block, was.inputs, {}};
      for (const Card& card : cards_of(*std::ranges::find(kDrivers, was.driver, &Driver::name))) {
        if (card.name == was.name && card.outputs > 0) return std::make_unique<CardDevice>(card, request);
      }
      return nullptr;
    };
  }

 private:
  [[noreturn]] void fail(const char* verb) const {
    const char* cause = session_ ? RUNNEL_RTAUDIO(error)(session_.get()) : nullptr;
    throw Error(fmt::format("cannot {} the device \"{}:{}\" with {} outputs and {} inputs: {}", verb,
                            format_.driver, format_.name, format_.outputs, format_.inputs,
                            cause == nullptr ? "it has gone" : cause));
  }

  static int on_period(void* output, void* input, unsigned frames, double /*time*/,
                       rtaudio_stream_status_t status, void* self) {
    const auto& device = *static_cast<const CardDevice*>(self);
    const std::size_t inputs = device.format_.inputs;
    const std::size_t outputs = device.format_.outputs;
    std::array<const float*, engine::kMaxChannels> sources{};
    std::array<float*, engine::kMaxChannels> targets{};
    for (std::size_t c = 0; c < inputs; ++c) sources[c] = static_cast<const float*>(input) + c * frames;
    for (std::size_t c = 0; c < outputs; ++c) targets[c] = static_cast<float*>(output) + c * frames;
    device.callback_({{sources.data(), inputs},
                      {targets.data(), outputs},
                      static_cast<int>(frames),
                      std::chrono::steady_clock::now(),
                      status != 0});
    return 0;
  }

  DeviceFormat format_;
  Callback callback_;
  Session session_;  // last, since destroying it is what ends the calls
};

}  // namespace

std::vector<Card> list_cards() {
  const MutedErrors muted;
  std::vector<Card> cards;
  for (const Driver& driver : kDrivers) std::ranges::move(cards_of(driver), std::back_inserter(cards));
  return cards;
}

std::unique_ptr<Device> open_card(const DeviceRequest& request) {
  const MutedErrors muted;
  const std::optional<Card> card = choose(request.name);
  return card ? std::make_unique<CardDevice>(*card, request) : nullptr;
}

}  // namespace runnel::audio
