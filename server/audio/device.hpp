#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "server/audio/load_sound.hpp"

namespace runnel::audio {

struct DeviceFormat {
  std::string name;
  std::string driver;  // "jack", "pulse", "alsa" or "null"
  int rate = 48000;
  int block = 256;
  int outputs = 2;
  int inputs = 0;
};

/// One call from a device. There is one pointer a channel.
struct Period {
  std::span<const float* const> input;
  std::span<float* const> output;
  int frames = 0;
  std::chrono::steady_clock::time_point due;  // when it was meant to begin, as near as the device knows
  bool xrun = false;                          // sound was lost since the last one
};

/// Something that asks for sound in real time, on an audio thread of its own, until it is destroyed.
class Device {
 public:
  using Callback = std::function<void(const Period&)>;

  virtual ~Device() = default;
  virtual const DeviceFormat& format() const = 0;

  /// Throws Error.
  virtual void start(Callback callback) = 0;

  /// Opens the same device with the same rate and channels, after this one is destroyed. It gives null, or
  /// throws Error, while there is none. Empty for a device that cannot go away.
  using Reopener = std::function<std::unique_ptr<Device>()>;
  virtual Reopener reopener() const { return {}; }
};

/// What the user asked for; the device chooses the rest.
struct DeviceRequest {
  std::string name;  // empty for the default
  std::optional<int> rate;
  std::optional<int> outputs;
  int block = DeviceFormat{}.block;
  int inputs = 0;
  std::string input_file;  // for the null device
};

struct Card {
  std::string name;
  std::string driver;
  int outputs = 0;
  int inputs = 0;
  int rate = 0;  // the one it prefers
  std::vector<int> rates;
  bool preferred = false;  // its driver's default output
  unsigned id = 0;

  std::string full_name() const { return driver + ":" + name; }
};

/// Every device that RtAudio can reach; the best drivers come first.
std::vector<Card> list_cards();

/// Null when no name was asked for and there is no card. Throws Error.
std::unique_ptr<Device> open_card(const DeviceRequest& request);

/// Keeps time by the system's clock and throws the sound away. Its input is `input`, looped, or silence.
std::unique_ptr<Device> open_null_device(DeviceFormat format, SoundPointer input);

}  // namespace runnel::audio
