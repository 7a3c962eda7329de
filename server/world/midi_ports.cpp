#include "server/world/kinds.hpp"
#include "server/world/library.hpp"

#ifdef RUNNEL_RTMIDI_SONAME
#include <fmt/format.h>
#include <rtmidi_c.h>

#include <deque>
#include <thread>

#include "server/world/element.hpp"
#include "server/world/endpoint.hpp"
#include "server/world/midi_file.hpp"

namespace runnel::world {
namespace {

using engine::MidiBytes;

enum : std::uint8_t {
  kNoteOff = 0x80,
  kNoteOn = 0x90,
  kControl = 0xB0,
  kClock = 0xF8,
  kStart = 0xFA,
  kStop = 0xFC
};

struct RtMidi : Library {
  RtMidi() : Library(RUNNEL_RTMIDI_SONAME, "librtmidi") {}

  RUNNEL_IMPORT(rtmidi_in_create);
  RUNNEL_IMPORT(rtmidi_in_free);
  RUNNEL_IMPORT(rtmidi_in_ignore_types);
  RUNNEL_IMPORT(rtmidi_in_get_message);
  RUNNEL_IMPORT(rtmidi_out_create);
  RUNNEL_IMPORT(rtmidi_out_free);
  RUNNEL_IMPORT(rtmidi_out_send_message);
  RUNNEL_IMPORT(rtmidi_get_port_count);
  RUNNEL_IMPORT(rtmidi_get_port_name);
  RUNNEL_IMPORT(rtmidi_open_port);
  RUNNEL_IMPORT(rtmidi_open_virtual_port);
  RUNNEL_IMPORT(rtmidi_close_port);
};

const RtMidi& rt() {
  static const RtMidi kRtMidi;
  return kRtMidi;
}

/// A port of JACK or else of ALSA, joined to the first other port whose name contains `wanted`.
class Port {
 public:
  Port(std::string wanted, bool is_input) : wanted_(std::move(wanted)), is_input_(is_input) {
    std::vector<std::string> known;
    for (const RtMidiApi api : {RTMIDI_API_UNIX_JACK, RTMIDI_API_LINUX_ALSA}) {
      if (api == RTMIDI_API_LINUX_ALSA && !std::filesystem::exists("/dev/snd/seq")) continue;
      if (!create(api)) continue;
      if (connect()) return;
      std::ranges::copy(names(), std::back_inserter(known));
    }
    if (known.empty()) throw Error("there are no MIDI ports: start JACK, or load ALSA's sequencer (snd-seq)");
    throw Error(fmt::format("no MIDI port has that in its name; there are: {}", fmt::join(known, ", ")));
  }

  RtMidiPtr get() const { return device_.get(); }

  /// To be called often. Tells when the other port has gone, and joins it again when it is back.
  std::string supervise() {
    if (wanted_.empty() || time_of_day() - supervised_at_ < 1) return {};
    supervised_at_ = time_of_day();
    const bool was_there = std::exchange(is_there_, index() >= 0);
    if (was_there == is_there_) return {};
    rt().rtmidi_close_port(get());
    return is_there_ && connect() ? "the port is back" : "the port has gone; waiting for it";
  }

 private:
  bool create(RtMidiApi api) {
    constexpr unsigned kQueued = 8192;
    device_ = is_input_ ? Device(rt().rtmidi_in_create(api, "runnel-in", kQueued), rt().rtmidi_in_free)
                        : Device(rt().rtmidi_out_create(api, "runnel-out"), rt().rtmidi_out_free);
    if (device_->ok && is_input_) rt().rtmidi_in_ignore_types(get(), true, false, true);
    return device_->ok;
  }

  std::vector<std::string> names() const {
    std::vector<std::string> all;
    for (unsigned i = 0, count = rt().rtmidi_get_port_count(get()); i < count && device_->ok; ++i) {
      std::array<char, 512> name{};
      int size = name.size();
      rt().rtmidi_get_port_name(get(), i, name.data(), &size);
      all.push_back(valid_text(name.data()));
    }
    return all;
  }

  int index() const {
    const std::vector<std::string> all = names();
    const auto found = std::ranges::find_if(
        all, [&](const auto& name) { return strcasestr(name.c_str(), wanted_.c_str()); });
    return found == all.end() ? -1 : static_cast<int>(found - all.begin());
  }

  bool connect() {
    const char* own = is_input_ ? "in" : "out";
    const int other = wanted_.empty() ? -1 : index();
    if (wanted_.empty()) rt().rtmidi_open_virtual_port(get(), own);
    if (other >= 0) rt().rtmidi_open_port(get(), other, own);
    return std::exchange(device_->ok, true) && (wanted_.empty() || other >= 0);
  }

  using Device = std::unique_ptr<RtMidiWrapper, void (*)(RtMidiPtr)>;

  std::string wanted_;
  bool is_input_;
  Device device_{nullptr, nullptr};
  double supervised_at_ = 0;
  bool is_there_ = true;
};

class MidiInput final : public Endpoint {
 public:
  explicit MidiInput(const Request& request)
      : Endpoint(request.world, request.line.name_text), port_(request.where(), true) {}

 private:
  void turn(std::chrono::milliseconds /*most*/) override {
    constexpr int kMostInATurn = 1024;
    if (const std::string news = port_.supervise(); !news.empty()) report(news);
    for (int i = 0; i < kMostInATurn; ++i) {
      std::array<unsigned char, 1024> bytes{};
      std::size_t size = bytes.size();
      time_ += rt().rtmidi_in_get_message(port_.get(), bytes.data(), &size);
      if (size == 0) break;
      if (bytes[0] < kNoteOff || size != midi_message_size(bytes[0]) || ((bytes[1] | bytes[2]) & 0x80U) != 0)
        continue;
      const Json message =
          bytes[0] == kClock ? Json{kClock, tick()} : Json(std::vector(bytes.data(), bytes.data() + size));
      for_listeners([&](Line& line) { deliver(line, [&] { return message; }); });
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }

  /// The tempo over the last two beats.
  double tick() {
    constexpr std::size_t kTicksInABeat = 24;
    constexpr double kLongestTick = 0.5;
    if (!ticks_.empty() && time_ - ticks_.back() > kLongestTick) ticks_.clear();
    ticks_.push_back(time_);
    if (ticks_.size() > 2 * kTicksInABeat + 1) ticks_.pop_front();
    const double span = time_ - ticks_.front();
    if (ticks_.size() > kTicksInABeat / 4 && span > 0)
      bpm_ = 60 * static_cast<double>(ticks_.size() - 1) / kTicksInABeat / span;
    return bpm_;
  }

  Port port_;
  double time_ = 0;
  std::deque<double> ticks_;
  double bpm_ = 120;
};

class MidiOutput final : public Endpoint {
 public:
  explicit MidiOutput(const Request& request)
      : Endpoint(request.world, request.line.name_text), port_(request.where(), false) {}

 private:
  void send(Line& line, const Json& message, double /*time*/) override {
    const auto bytes = message.get<MidiBytes>();
    write(bytes);
    constexpr std::uint8_t kSustain = 64;
    const unsigned type = bytes[0] & 0xF0U;
    const auto on_channel = [&](unsigned status) {
      return static_cast<std::uint8_t>(status | (bytes[0] & 0x0FU));
    };
    if (type == kNoteOn || type == kNoteOff)
      owe(line, {on_channel(kNoteOff), bytes[1], 0}, type == kNoteOn && bytes[2] > 0);
    if (type == kControl && bytes[1] == kSustain) owe(line, {bytes[0], kSustain, 0}, bytes[2] >= 64);
    if (bytes[0] == kStart || bytes[0] == kStop) owe(line, {kStop}, bytes[0] == kStart);
  }

  /// Whoever began something last must end it, so that an old piece does not cut a new one short.
  void owe(const Line& line, const MidiBytes& ending, bool owed) {
    debts_.erase(ending);
    if (owed) debts_.emplace(ending, &line);
  }

  void leave(Line& line) override {
    std::erase_if(debts_, [&](const auto& debt) {
      if (debt.second == &line) write(debt.first);
      return debt.second == &line;
    });
  }

  void write(const MidiBytes& bytes) const {
    rt().rtmidi_out_send_message(port_.get(), bytes.data(), static_cast<int>(midi_message_size(bytes[0])));
  }

  void turn(std::chrono::milliseconds most) override {
    if (const std::string news = port_.supervise(); !news.empty()) report(news);
    // With no sender left, this is the time that the last messages get to leave.
    std::this_thread::sleep_for(idle() ? std::chrono::milliseconds(100) : most);
  }

  Port port_;
  std::map<MidiBytes, const Line*> debts_;
};

}  // namespace

void open_midi_input(const Request& request) {
  request.world.join(request.line.shared_from_this(), "midi-in " + request.where(),
                     [&] { return std::make_shared<MidiInput>(request); });
}

void open_midi_output(const Request& request) {
  request.world.join(request.line.shared_from_this(), "midi-out " + request.where(),
                     [&] { return std::make_shared<MidiOutput>(request); });
}

}  // namespace runnel::world
#else
namespace runnel::world {

void open_midi_input(const Request& /*request*/) { throw built_without("librtmidi-dev"); }
void open_midi_output(const Request& request) { open_midi_input(request); }

}  // namespace runnel::world
#endif
