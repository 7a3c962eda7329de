// Instruments that are played by MIDI messages.
#include "server/engine/bus.hpp"
#include "server/engine/fading.hpp"
#include "server/engine/voice_count.hpp"
#include "server/ops/world/midi_messages.hpp"

namespace runnel::ops {
namespace {

const Name kPitch("pitch");
const Name kVelocity("velocity");
const Name kChannel("channel");
const Name kFreq("freq");
const Name kAmp("amp");
const Name kGate("gate");

/// A number that an instrument moves between pulls, and its voices read as a stream.
class Dial final : public Stream {
 public:
  /// It takes `frames` to slide to each new value.
  Dial(double first, double frames) : value(first), frames_(std::max<std::int64_t>(frame_at(frames), 1)) {
    traits = kLive;
    element = Element::kSmooth;
    endless = true;
  }

  Ref<Cursor> open(const Context& /*context*/) const override { return make<Reading>(*this); }

  double value;

 private:
  class Reading final : public NumberCursor<Reading> {
   public:
    explicit Reading(const Dial& dial) : dial_(&dial), target_(dial.value) {}

    int pull(Block& out, int count) override {
      if (left_ > 0 || target_ != dial_->value) return NumberCursor::pull(out, count);
      out.write_constant(target_);
      return count;
    }

    bool next_number(double& out) {
      if (target_ != dial_->value) {
        slope_ = (dial_->value - now()) / static_cast<double>(dial_->frames_);
        target_ = dial_->value;
        left_ = dial_->frames_;
      }
      if (left_ > 0) --left_;
      out = now();
      return true;
    }

   private:
    double now() const { return target_ - slope_ * static_cast<double>(left_); }

    Ref<const Dial> dial_;
    double target_;
    double slope_ = 0;
    std::int64_t left_ = 0;
  };

  std::int64_t frames_;
};

struct Key {
  std::size_t channel = 0;
  std::uint8_t pitch = 0;
  std::uint8_t velocity = 0;
  bool down = true;
  std::uint64_t number = 0;  // counts the notes
};

/// Which notes are held, by a finger or by the sustain pedal, oldest first.
class Keyboard {
 public:
  explicit Keyboard(double bend_range) : bend_range_(bend_range) {}

  /// True if a note begins, which is then the last.
  bool hear(const MidiBytes& bytes) {
    const std::size_t channel = midi::channel_of(bytes);
    const std::uint8_t type = midi::type_of(bytes);
    if (type == midi::kBend) bends_[channel] = midi::bend_of(bytes) * bend_range_;
    if (type == midi::kControl) control(channel, bytes[1], bytes[2]);
    const auto same = [&](const Key& key) { return key.channel == channel && key.pitch == bytes[1]; };
    if (type == midi::kNoteOff) {
      Key* key = std::ranges::find_if(keys_, [&](const Key& held) { return same(held) && held.down; });
      if (key != keys_.end()) key->down = false;
    }
    const bool begins = type == midi::kNoteOn;
    keys_.keep_if(
        [&](const Key& key) { return key.down || (pedals_[key.channel] && !(begins && same(key))); });
    if (begins && keys_.size() == kMostKeys) {
      keys_.keep_if([oldest = keys_.front().number](const Key& key) { return key.number != oldest; });
    }
    if (begins) keys_.push_back({channel, bytes[1], bytes[2], true, ++notes_});
    spend(std::ssize(keys_) / 8);
    return begins;
  }

  void let_go() { keys_.clear(); }
  const Vector<Key>& keys() const { return keys_; }
  bool holds(const Key& key) const { return std::ranges::binary_search(keys_, key.number, {}, &Key::number); }
  double hz_of(const Key& key) const { return midi_to_hz(key.pitch + bends_[key.channel]); }

 private:
  static constexpr std::size_t kMostKeys = 512;
  enum : std::uint8_t { kSustain = 64, kAllSoundOff = 120, kResetControllers = 121, kAllNotesOff = 123 };

  void control(std::size_t channel, std::uint8_t number, std::uint8_t value) {
    if (number == kSustain) pedals_[channel] = value >= 64;
    if (number == kResetControllers) bends_[channel] = 0;
    if (number == kResetControllers || number == kAllSoundOff) pedals_[channel] = false;
    for (Key& key : keys_) {
      if (key.channel == channel && (number == kAllNotesOff || number == kAllSoundOff)) key.down = false;
    }
  }

  double bend_range_;
  Vector<Key> keys_;
  std::uint64_t notes_ = 0;
  std::array<double, midi::kChannels> bends_{};
  std::array<bool, midi::kChannels> pedals_{};
};

enum : std::uint8_t { kInstrument, kMessages, kBendRange, kRelease, kVoices };

/// Cuts each block at its messages. `Self` has `follow(bool begins)` for after each of them, and
/// `int play(Send, int at, int count)`, which falls short once nothing sounds.
template <class Self>
class Instrument : public Cloning<Self, Cursor> {
 public:
  int pull(Block& out, int count) override {
    Self& self = static_cast<Self&>(*this);
    Bus bus(count);
    const Later later(0);
    int filled = 0;
    while (filled < count && !failed()) {
      for (MidiBytes bytes; messages_.next(position_, bytes);) self.follow(keyboard_.hear(bytes));
      if (messages_.ended() && !keyboard_.keys().empty()) {
        keyboard_.let_go();
        self.follow(false);
      }
      const int span = messages_.quiet_frames(position_, count - filled);
      const int sounded = self.play(Send{&bus}, filled, span);
      const int length = messages_.ended() ? sounded : span;
      filled += length;
      position_ += length;
      runtime().offset += length;
      if (length < span) break;
    }
    bus.finish(out);
    return filled;
  }

 protected:
  explicit Instrument(Opening& opening)
      : context_(opening.context),
        keyboard_(opening.number(kBendRange)),
        release_frames_(frame_at(opening.amount(kRelease) * context_.rate)),
        messages_(opening, kMessages) {}

  /// A note that cannot be made is reported, and the others play on.
  Source start(const Function& instrument, const Value& note, std::uint64_t number) const {
    Context context = context_.branch(number);
    context.origin += position_;
    context.start = static_cast<double>(context.origin);
    const WithChance chance(context.seed);
    return {instrument(note), context};
  }

  Context context_;
  Keyboard keyboard_;
  std::int64_t release_frames_;
  std::int64_t position_ = 0;

 private:
  MidiReader messages_;
};

class Poly final : public Instrument<Poly> {
 public:
  explicit Poly(Opening& opening)
      : Instrument(opening),
        instrument_(&opening[kInstrument].as<Function>()),
        limit_(std::max<std::int64_t>(opening.count(kVoices), 1)) {}

  void follow(bool begins) {
    constexpr double kStealSeconds = 0.01;
    if (begins) add_voice(keyboard_.keys().back());
    std::int64_t excess = std::ranges::count(voices_, false, &Voice::stolen) - limit_;
    for (Voice& voice : voices_) {
      voice.freq->value = keyboard_.hz_of(voice.key);
      if (!voice.stolen && excess-- > 0) {
        voice.stolen = true;
        fade(voice, frame_at(kStealSeconds * context_.rate));
      } else if (voice.gate->value != 0 && !keyboard_.holds(voice.key)) {
        fade(voice, release_frames_);
      }
    }
  }

  int play(const Send& send, int at, int count) {
    int longest = 0;
    voices_.keep_if([&](Voice& voice) {
      const std::int64_t fuel = runtime().fuel;
      const int got = voice.sound.mix(send, at, count);
      refund(fuel, kStepsForAVoice * got);
      longest = std::max(longest, got);
      contain_fault();
      if (voice.sound.ended()) counted_.remove();
      return !voice.sound.ended();
    });
    return longest;
  }

 private:
  static constexpr std::int64_t kStepsForAVoice = 64;  // in a frame

  struct Voice {
    Key key;
    Ref<Dial> freq;
    Ref<Dial> gate;
    Source sound{};
    bool stolen = false;
  };

  void add_voice(const Key& key) {
    Voice voice{key, make<Dial>(keyboard_.hz_of(key), 1), make<Dial>(1, 1)};
    const Value note = Record::of({{kPitch, key.pitch},
                                   {kVelocity, key.velocity},
                                   {kChannel, static_cast<double>(key.channel + 1)},
                                   {kAmp, key.velocity / 127.0},
                                   {kFreq, voice.freq},
                                   {kGate, voice.gate}});
    voice.sound = start(*instrument_, note, key.number);
    if (contain_fault()) return;
    counted_.add();
    voices_.push_back(std::move(voice));
  }

  static void fade(Voice& voice, std::int64_t frames) {
    voice.gate->value = 0;
    voice.sound = fading_out(std::move(voice.sound), frames);
  }

  Ref<const Function> instrument_;
  std::int64_t limit_;
  Vector<Voice> voices_;
  VoiceCount counted_;
};

const Operation kPoly(
    kMidi,
    {.signature = "midi-poly instrument:fn messages:stream {bend:signal=2 release:signal=0.1 "
                  "voices:signal=64} -> stream",
     .ends = "when the messages and their notes have",
     .help =
         "Plays `(instrument note)` for each key, and fades it over `release` once the key and the sustain "
         "pedal are up. A note has pitch, velocity, channel and amp, and the streams gate and freq, which "
         "follows a bend of up to `bend` semitones.",
     .example = "(midi-poly (fn (n) (* 0.2 (get \"amp\" n) (saw (get \"freq\" n)))) (midi-file \"tune.mid\" "
                "{messages true}))",
     .run = stream_of<Poly, Holds::kSound>,
     .traits = kLate | kWide});

class Mono final : public Instrument<Mono> {
 public:
  explicit Mono(Opening& opening)
      : Instrument(opening),
        freq_(make<Dial>(midi_to_hz(60), opening.amount(kGlide) * context_.rate)),
        amp_(make<Dial>(0, static_cast<double>(release_frames_))),
        gate_(make<Dial>(0, 1)),
        sound_(start(opening[kInstrument].as<Function>(),
                     Record::of({{kFreq, freq_}, {kAmp, amp_}, {kGate, gate_}}), 0)) {}

  void follow(bool /*begins*/) {
    const bool held = !keyboard_.keys().empty();
    if (held) last_ = keyboard_.keys().back();
    if (last_.number > 0) freq_->value = keyboard_.hz_of(last_);
    if (gate_->value != 0) silent_from_ = position_ + release_frames_;
    amp_->value = held ? last_.velocity / 127.0 : 0;
    gate_->value = held ? 1 : 0;
  }

  int play(const Send& send, int at, int count) {
    const int got = sound_.mix(send, at, count);
    return gate_->value != 0 ? got
                             : static_cast<int>(std::clamp<std::int64_t>(silent_from_ - position_, 0, got));
  }

 private:
  static constexpr std::size_t kGlide = 4;

  Ref<Dial> freq_;
  Ref<Dial> amp_;
  Ref<Dial> gate_;
  Source sound_;
  Key last_;
  std::int64_t silent_from_ = 0;
};

const Operation kMono(
    kMidi,
    {.signature = "midi-mono instrument:fn messages:stream {bend:signal=2 smooth:signal=0.005 "
                  "glide:signal=0} -> stream",
     .ends = "with the messages",
     .help =
         "Plays `(instrument note)` once. The note's streams freq, amp and gate follow the newest key that a "
         "finger or the sustain pedal holds; freq takes `glide` seconds to move, and amp `smooth`.",
     .example = "(midi-mono (fn (n) (* 0.2 (get \"amp\" n) (saw (get \"freq\" n)))) (midi-file \"tune.mid\") "
                "{glide 0.03})",
     .run = stream_of<Mono, Holds::kSound>,
     .traits = kWide});

}  // namespace
}  // namespace runnel::ops
