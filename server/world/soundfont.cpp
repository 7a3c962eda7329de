#include "server/world/kinds.hpp"
#include "server/world/library.hpp"

#ifdef RUNNEL_FLUIDSYNTH_SONAME
#include <fluidsynth.h>

#include <thread>

#include "server/dsp/denormals.hpp"
#include "server/engine/stage/queue.hpp"
#include "server/world/media.hpp"

namespace runnel::world {
namespace {

using engine::MidiBytes;

struct Fluid : Library {
  Fluid() : Library(RUNNEL_FLUIDSYNTH_SONAME, "libfluidsynth") {
    for (int level = 0; level < LAST_LOG_LEVEL; ++level) fluid_set_log_function(level, nullptr, nullptr);
  }

  RUNNEL_IMPORT(fluid_set_log_function);
  RUNNEL_IMPORT(new_fluid_settings);
  RUNNEL_IMPORT(delete_fluid_settings);
  RUNNEL_IMPORT(fluid_settings_setnum);
  RUNNEL_IMPORT(fluid_settings_setint);
  RUNNEL_IMPORT(new_fluid_synth);
  RUNNEL_IMPORT(delete_fluid_synth);
  RUNNEL_IMPORT(fluid_is_soundfont);
  RUNNEL_IMPORT(fluid_synth_sfload);
  RUNNEL_IMPORT(fluid_synth_noteon);
  RUNNEL_IMPORT(fluid_synth_noteoff);
  RUNNEL_IMPORT(fluid_synth_key_pressure);
  RUNNEL_IMPORT(fluid_synth_cc);
  RUNNEL_IMPORT(fluid_synth_program_change);
  RUNNEL_IMPORT(fluid_synth_channel_pressure);
  RUNNEL_IMPORT(fluid_synth_pitch_bend);
  RUNNEL_IMPORT(fluid_synth_system_reset);
  RUNNEL_IMPORT(fluid_synth_write_float);
};

const Fluid& fluid() {
  static const Fluid kFluid;
  return kFluid;
}

/// FluidSynth locks and allocates, so live it has a thread of its own, which works a little ahead.
class Synthesiser final : public engine::Processor {
 public:
  Synthesiser(const std::filesystem::path& font, const World::Format& format)
      : lead_(format.block == 0 ? 0 : format.block + format.rate * kMillisecondsToRender / 1000),
        frames_(2 * static_cast<std::size_t>(lead_ + kMostFrames)) {
    constexpr double kGain = 0.5;
    if (fluid().fluid_settings_setnum(settings_.get(), "synth.sample-rate", format.rate) != FLUID_OK)
      throw Error("FluidSynth cannot run at " + std::to_string(format.rate) + " Hz");
    fluid().fluid_settings_setnum(settings_.get(), "synth.gain", kGain);
    fluid().fluid_settings_setint(settings_.get(), "synth.lock-memory", 0);
    synth_.reset(fluid().new_fluid_synth(settings_.get()));
    if (!synth_ || fluid().fluid_is_soundfont(font.c_str()) == 0 ||
        fluid().fluid_synth_sfload(synth_.get(), font.c_str(), 1) == FLUID_FAILED)
      throw Error("this is not a SoundFont, or it is damaged");
    if (lead_ == 0) return;
    thread_ = std::jthread([this](const std::stop_token& stop) {
      for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(1))) work();
    });
  }

  int inputs() const override { return 0; }
  int outputs() const override { return 2; }
  int lead() const override { return lead_; }
  float* input(int /*channel*/) override { return nullptr; }
  const float* output(int channel) const override { return output_[channel].data(); }

  void restart() override {
    unwanted_ += std::exchange(ordered_, 0);
    send({kReset});
  }

  void send(const MidiBytes& message) override { order(message); }

  void advance(int frames) override {
    unordered_ += frames;
    ordered_ += frames;
    if (unordered_ >= kMostFrames) order({});
  }

  bool collect(int frames, bool may_wait) override {
    if (may_wait) {
      order({});
      work();
    }
    Frame frame{};
    const auto take = [&] {
      if (may_wait && frames_.size() == 0) work();
      return frames_.pop(frame);
    };
    while (unwanted_ > 0 && take()) --unwanted_;
    int missing = 0;
    for (int i = 0; i < frames; ++i) {
      if (unwanted_ > 0 || !take()) {
        frame = {};
        ++unwanted_;
        ++missing;
      }
      output_[0][i] = frame[0];
      output_[1][i] = frame[1];
    }
    ordered_ -= frames;
    return missing == 0;
  }

 private:
  static constexpr int kMillisecondsToRender = 30;
  static constexpr std::uint8_t kReset = 0xFF;

  using Frame = std::array<float, 2>;

  /// So many frames, and then a message if there is one.
  struct Order {
    int frames = 0;
    MidiBytes message{};
  };

  void order(const MidiBytes& message) {
    if (orders_.push({unordered_, message})) unordered_ = 0;
  }

  void work() {
    const std::lock_guard lock(working_);
    const dsp::FlushDenormals flush;  // on whichever thread, so that a replay gives the same
    do {
      while (order_.frames > 0) {
        std::array<Frame, kMostFrames> part{};
        const int count = std::min({order_.frames, kMostFrames, static_cast<int>(frames_.room())});
        fluid().fluid_synth_write_float(synth_.get(), count, part.data(), 0, 2, part.data(), 1, 2);
        if (count == 0 || !frames_.push_all(std::span(part).first(count))) return;
        order_.frames -= count;
      }
      apply(std::exchange(order_.message, {}));
    } while (orders_.pop(order_));
  }

  void apply(const MidiBytes& message) {
    const Fluid& f = fluid();
    fluid_synth_t* synth = synth_.get();
    const auto [status, first, second] = message;
    const int channel = status % 16;
    const int type = status - channel;
    if (type == 0x80) f.fluid_synth_noteoff(synth, channel, first);
    if (type == 0x90) f.fluid_synth_noteon(synth, channel, first, second);
    if (type == 0xA0) f.fluid_synth_key_pressure(synth, channel, first, second);
    if (type == 0xB0) f.fluid_synth_cc(synth, channel, first, second);
    if (type == 0xC0) f.fluid_synth_program_change(synth, channel, first);
    if (type == 0xD0) f.fluid_synth_channel_pressure(synth, channel, first);
    if (type == 0xE0) f.fluid_synth_pitch_bend(synth, channel, second * 128 + first);
    if (status == kReset) f.fluid_synth_system_reset(synth);
  }

  const int lead_;
  engine::Queue<Order> orders_{8192};
  engine::Queue<Frame> frames_;

  // The piece's.
  std::array<std::array<float, kMostFrames>, 2> output_{};
  int unordered_ = 0;
  std::int64_t ordered_ = 0;   // and not yet collected
  std::int64_t unwanted_ = 0;  // frames that will come too late

  std::mutex working_;  // for the rest
  std::unique_ptr<fluid_settings_t, void (*)(fluid_settings_t*)> settings_{fluid().new_fluid_settings(),
                                                                           fluid().delete_fluid_settings};
  std::unique_ptr<fluid_synth_t, void (*)(fluid_synth_t*)> synth_{nullptr, fluid().delete_fluid_synth};
  Order order_;
  std::jthread thread_;
};

}  // namespace

void open_soundfont(const Request& request) {
  const std::filesystem::path font =
      request.find_file(request.where() == "default" ? std::string(kSystemFont) : request.where());
  if (!std::filesystem::is_regular_file(font)) throw Error("this is not a file");
  request.line.own_processor = std::make_unique<Synthesiser>(font, request.world.format());
  request.line.processor = request.line.own_processor.get();
}

}  // namespace runnel::world
#else
void runnel::world::open_soundfont(const Request& /*request*/) { throw built_without("libfluidsynth-dev"); }
#endif
