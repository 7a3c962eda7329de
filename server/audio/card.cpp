#include <RtAudio.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "server/audio/device.hpp"
#include "server/engine/moment.hpp"
#include "shared/error.hpp"

namespace runnel::audio {
namespace {

struct Driver {
  const char* name;
  RtAudio::Api api;
};

// Whoever runs JACK means it to be used, and ALSA's devices are usually held by a sound server.
constexpr std::array<Driver, 3> kDrivers{
    {{"jack", RtAudio::UNIX_JACK}, {"pulse", RtAudio::LINUX_PULSE}, {"alsa", RtAudio::LINUX_ALSA}}};

/// The drivers' libraries print pages of complaints about every device that is not there.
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

// RtAudio 5 numbers its devices and throws; version 6 has opaque ids and returns error codes.
#if defined(RTAUDIO_VERSION_MAJOR) && RTAUDIO_VERSION_MAJOR >= 6
std::vector<unsigned> device_ids(RtAudio& audio) { return audio.getDeviceIds(); }

template <typename Call>
void checked(RtAudio& audio, Call call) {
  if (call() != RTAUDIO_NO_ERROR) throw std::runtime_error(audio.getErrorText());
}
#else
std::vector<unsigned> device_ids(RtAudio& audio) {
  std::vector<unsigned> ids(audio.getDeviceCount());
  for (unsigned i = 0; i < ids.size(); ++i) ids[i] = i;
  return ids;
}

template <typename Call>
void checked(RtAudio& /*audio*/, Call call) {
  call();
}
#endif

std::vector<Card> cards_of(const Driver& driver) {
  std::vector<Card> cards;
  try {
    RtAudio audio(driver.api);
    if (audio.getCurrentApi() != driver.api) return {};
    for (const unsigned id : device_ids(audio)) {
      const RtAudio::DeviceInfo info = audio.getDeviceInfo(id);
      if (info.outputChannels + info.inputChannels == 0) continue;
      cards.push_back({info.name, driver.name, static_cast<int>(info.outputChannels),
                       static_cast<int>(info.inputChannels), static_cast<int>(info.preferredSampleRate),
                       std::vector<int>(info.sampleRates.begin(), info.sampleRates.end()),
                       info.isDefaultOutput, id});
    }
  } catch (const std::exception&) {
    return cards;  // a driver that cannot be asked has no more to offer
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
        audio_(std::ranges::find(kDrivers, card.driver, &Driver::name)->api) {
    RtAudio::StreamParameters output;
    output.deviceId = card.id;
    output.nChannels = format_.outputs;
    RtAudio::StreamParameters input;
    input.nChannels = format_.inputs;
    // PulseAudio lists a card's input and output as two devices.
    if (format_.inputs > 0) input.deviceId = card.inputs > 0 ? card.id : audio_.getDefaultInputDevice();
    RtAudio::StreamOptions options;
    options.flags = RTAUDIO_NONINTERLEAVED | RTAUDIO_SCHEDULE_REALTIME;
    options.priority = 70;
    options.streamName = "runnel";
    auto block = static_cast<unsigned>(format_.block);
    attempt("open", [&] {
      return audio_.openStream(&output, format_.inputs > 0 ? &input : nullptr, RTAUDIO_FLOAT32, format_.rate,
                               &block, &CardDevice::on_period, this, &options);
    });
    format_.block = static_cast<int>(block);
    audio_.showWarnings(false);
  }

  const DeviceFormat& format() const override { return format_; }

  void start(Callback callback) override {
    callback_ = std::move(callback);
    attempt("start", [&] { return audio_.startStream(); });
  }

 private:
  template <typename Call>
  void attempt(const char* verb, Call call) {
    try {
      checked(audio_, call);
    } catch (const std::exception& error) {
      throw Error(fmt::format("cannot {} the device \"{}:{}\" with {} outputs and {} inputs: {}", verb,
                              format_.driver, format_.name, format_.outputs, format_.inputs, error.what()));
    }
  }

  static int on_period(void* output, void* input, unsigned frames, double /*time*/,
                       RtAudioStreamStatus status, void* self) {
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
  RtAudio audio_;  // last, since destroying it is what ends the calls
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
