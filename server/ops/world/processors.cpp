// LV2 plug-ins and SoundFonts.
#include <optional>

#include "server/engine/reach.hpp"
#include "server/ops/world/midi_messages.hpp"
#include "server/ops/world/taped_processor.hpp"

namespace runnel::ops {
namespace {

/// The use of one instance. A copy of a cursor shares it, since an instance cannot be copied.
class Lease final : public Object {
 public:
  explicit Lease(Link& leased) : link(leased) { link.user = this; }
  Lease(const Lease&) = delete;
  ~Lease() override { link.user = nullptr; }

  /// The first instance that nothing else in the piece is playing.
  static Ref<Lease> of(const Call& call) {
    for (int index = 0; spend(); ++index) {
      std::array<char, 16> digits{};
      FixedWriter detail(digits);
      if (index > 0) detail << index;
      Link* link = reach(call.operation.name(), call[0], detail.text());
      if (link != nullptr && link->user == nullptr) return make<Lease>(*link);
    }
    return nullptr;
  }

  /// Once the link is open.
  Processor* processor(TapedProcessor::Keeps keeps) {
    if (current_tape == nullptr) return link.processor;
    if (!taped_) taped_.emplace(*current_tape, link.processor, keeps);
    return &*taped_;
  }

  Link& link;

 private:
  std::optional<TapedProcessor> taped_;
};

/// Which arguments an operation has; 0 for one that it lacks.
struct Layout {
  std::size_t parameters = 0;
  std::size_t sound = 0;
  std::size_t messages = 0;
};

template <Layout kLayout>
class Processed final : public Cloning<Processed<kLayout>, Cursor> {
 public:
  explicit Processed(Opening& opening) : lease_(Lease::of(opening.call)) {
    if (kLayout.parameters != 0) {
      const Context context = opening.context_for(kLayout.parameters);
      for (const Field& field : opening[kLayout.parameters].template as<Record>().items())
        parameters_.push_back({field.key, Source(field.value, context.branch(field.key->hash))});
    }
    if (kLayout.sound != 0) sound_ = opening.source(kLayout.sound);
    if (kLayout.messages != 0) messages_.emplace(opening, kLayout.messages);
    if (failed() || !ready() || (opening.stream.traits & kLive) != 0) return;
    run_ahead(0);
    processor_->collect(0, runtime().may_wait);  // so that a score's first note is there in time
  }

  int pull(Block& out, int count) override {
    out.write_constant(0);
    if (!ready()) return failed() ? 0 : count;
    const Later later(0);
    out.write_singles(processor_->outputs());
    int filled = 0;
    while (filled < count && !over_ && !failed()) {
      const int got =
          step(out, filled, std::min(count - filled, kGrid - static_cast<int>(position_ % kGrid)));
      filled += got;
      position_ += got;
      runtime().offset += got;
    }
    return filled;
  }

  double stop() const override {
    return (kLayout.sound != 0 ? sound_.stop_position() : input_end_) - static_cast<double>(position_);
  }

 private:
  static constexpr int kGrid = Processor::kMostFrames;  // parameters are set on it, whatever the block size
  static constexpr bool kIsPlugIn = kLayout.parameters != 0;
  static constexpr double kQuietSeconds = 0.5;
  static constexpr double kLongestTailSeconds = 30;

  struct Parameter {
    Ref<const String> name;
    Source values;
  };

  /// An instance that is first named on the audio thread takes a moment to arrive.
  bool ready() {
    if (processor_ != nullptr) return true;
    const Link::State state = state_of(lease_->link);
    if (state == Link::State::kRefused) fail(lease_->link.problem);
    if (state != Link::State::kOpen) return false;
    processor_ =
        lease_->processor(kIsPlugIn ? TapedProcessor::Keeps::kAllSound : TapedProcessor::Keeps::kLateSound);
    for (const Parameter& parameter : parameters_) {
      if (!processor_->set(parameter.name->text, 0))
        fail("this plug-in has no parameter \"", parameter.name->text, "\"; it has ",
             processor_->parameter_names());
    }
    processor_->restart();
    return !failed();
  }

  int step(Block& out, int at, int count) {
    if (position_ % kGrid == 0) set_parameters();
    if (over_) return 0;
    if (messages_) {
      run_ahead(count);
    } else {
      take_input(count);
      processor_->advance(count);
    }
    if (!processor_->collect(count, runtime().may_wait) && position_ > processor_->lead())
      warn("the synthesiser fell behind, and some of its sound was lost");
    for (int c = 0; c < out.channels(); ++c) std::copy_n(processor_->output(c), count, out.singles(c) + at);
    return heard_of(out, at, count);
  }

  void set_parameters() {
    for (Parameter& parameter : parameters_) {
      Block values(kGrid);
      over_ = over_ || parameter.values.pull_doubles(values, kGrid) == 0;
      if (!over_) processor_->set(parameter.name->text, values.doubles()[0]);
    }
  }

  /// A plug-in with one input hears the mean of all channels.
  void take_input(int count) {
    Block block(count);
    const int got = sound_.pull_singles(block, count);
    if (got < count) input_end_ = std::min(input_end_, static_cast<double>(position_ + got));
    const int inputs = processor_->inputs();
    for (int c = 0; c < inputs; ++c) std::fill_n(processor_->input(c), count, 0.0F);
    const int routes = got == 0 || inputs == 0 ? 0 : block.channels() == 1 ? inputs : block.channels();
    const float gain = inputs == 1 ? 1.0F / static_cast<float>(block.channels()) : 1;
    for (int c = 0; c < routes; ++c) {
      float* to = processor_->input(c % inputs);
      for (int i = 0; i < got; ++i) to[i] += gain * block.singles(c)[i];
    }
  }

  void run_ahead(int count) {
    const std::int64_t target = position_ + count + processor_->lead();
    const Later later(0);
    while (messages_ && advanced_ < target && !failed()) {
      for (MidiBytes bytes; messages_->next(advanced_, bytes);) processor_->send(bytes);
      if (messages_->ended()) input_end_ = std::min(input_end_, static_cast<double>(advanced_));
      const int span = messages_->quiet_frames(
          advanced_, static_cast<int>(std::min<std::int64_t>(target - advanced_, kGrid)));
      processor_->advance(span);
      advanced_ += span;
      runtime().offset += span;
    }
  }

  /// How many of these frames belong to the sound, which ends once it has been quiet for a while.
  int heard_of(const Block& out, int at, int count) {
    constexpr float kInaudible = 1e-5F;
    const double rate = runtime().settings.rate;
    for (int i = 0; i < count; ++i) {
      const double past_end = static_cast<double>(position_ + i) - input_end_;
      if (past_end < 0) continue;
      for (int c = 0; c < out.channels(); ++c) {
        if (std::abs(out.singles(c)[at + i]) > kInaudible) quiet_ = 0;
      }
      over_ = ++quiet_ > kQuietSeconds * rate || past_end > kLongestTailSeconds * rate;
      if (over_) return i;
    }
    return count;
  }

  Ref<Lease> lease_;
  Processor* processor_ = nullptr;
  Vector<Parameter> parameters_;
  Source sound_;
  std::optional<MidiReader> messages_;
  std::int64_t position_ = 0;
  std::int64_t advanced_ = 0;
  double input_end_ = kNever;
  double quiet_ = 0;
  bool over_ = false;
};

constexpr std::string_view kRingsOut = "half a second after it has rung out, or with a parameter that ends";

const Operation kLv2(
    kMidi, {.signature = "lv2 plugin:string parameters:record s:stream -> stream",
            .ends = kRingsOut,
            .help = "The sound through an LV2 effect, known by its URI or its name. Each parameter, by its "
                    "symbol, takes a number or a stream, which is read every 64 samples.",
            .example = "(lv2 \"MDA Overdrive\" {drive (+ 0.5 (* 0.4 (sine 1)))} (* 0.2 (saw 110)))",
            .run = stream_of<Processed<Layout{.parameters = 1, .sound = 2}>, Holds::kSound>,
            .traits = kWide,
            .flags = kOpens});

const Operation kLv2Instrument(
    kMidi, {.signature = "lv2-instrument plugin:string parameters:record messages:stream -> stream",
            .ends = kRingsOut,
            .help = "An LV2 instrument, played by the notes of a score or by MIDI messages.",
            .example = "(lv2-instrument \"MDA ePiano\" {} [{pitch 60 dur 0.5} {pitch 67 dur 1}])",
            .run = stream_of<Processed<Layout{.parameters = 1, .messages = 2}>, Holds::kSound>,
            .traits = kWide,
            .flags = kOpens});

const Operation kSoundfont(
    kMidi, {.signature = "soundfont file:string messages:stream -> stream",
            .ends = "half a second after it has rung out",
            .help = "A SoundFont played by FluidSynth, from the notes of a score or from MIDI messages. The "
                    "file \"default\" is the system's General MIDI font.",
            .example = "(soundfont \"default\" (midi-file \"tune.mid\" {messages true}))",
            .run = stream_of<Processed<Layout{.messages = 1}>, Holds::kSound>,
            .traits = kWide,
            .flags = kOpens});

}  // namespace
}  // namespace runnel::ops
