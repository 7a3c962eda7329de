// MIDI to and from other programs and devices.
#include "server/ops/world/listener.hpp"
#include "server/ops/world/midi_messages.hpp"

namespace runnel::ops {
namespace {

const Name kBpm("bpm");

/// The link brings lists of bytes; a clock tick brings the tempo after its one byte.
class Heard final : public Cloning<Heard, ElementCursor> {
 public:
  explicit Heard(Opening& opening) : listener_(reach("midi-in", opening[0])), clock_(opening[1].truthy()) {}

  bool next(Value& out) override {
    for (Value heard; listener_.next(heard);) {
      const bool is_tick =
          heard.has_items() && heard.items().size() == 2 && equal(heard.items()[0], midi::kClock);
      MidiBytes bytes{midi::kClock};
      if (is_tick ? !clock_ : !midi::to_bytes(heard, bytes)) continue;
      if (const Ref<Record> message = midi::to_record(bytes)) {
        out = is_tick ? message->with(kBpm, heard.items()[1]) : message;
        return true;
      }
    }
    return false;
  }

 private:
  Listener listener_;
  bool clock_;
};

const Operation kMidiIn(
    kMidi,
    {.signature = "midi-in port:string {clock:any=false} -> stream",
     .ends = "never",
     .help = "Waits for each message from the MIDI port whose name contains `port`, or with \"\" from a "
             "port of its own. With `clock`, ticks come too, as {type \"clock\" bpm 120}.",
     .example = "(midi-mono (fn (n) (* 0.2 (get \"amp\" n) (sine (get \"freq\" n)))) (midi-in \"\"))",
     .run =
         [](const Call& call) {
           reach("midi-in", call[0]);
           return stream_of<Heard, Holds::kAnything>(call);
         },
     .traits = kLive,
     .flags = kOpens});

const Operation kMidiOut(
    kMidi,
    {.signature = "midi-out port:string message:any -> any",
     .help = "An effect: sends a message, a record or a list of bytes, at its sample's time, and gives "
             "it. Notes still sounding when the piece ends are stopped.",
     .example = "(midi-out \"\" {type \"control\" channel 1 number 7 value 100})",
     .run =
         [](const Call& call) {
           if (MidiBytes bytes; midi::to_bytes(call[1], bytes))
             send(reach("midi-out", call[0]), midi::to_list(bytes));
           return call[1];
         },
     .traits = kLive,
     .flags = kOpens});

class Sending final : public Cloning<Sending, Cursor> {
 public:
  explicit Sending(Opening& opening) : link_(reach("midi-play", opening[0])), messages_(opening, 1) {}

  int pull(Block& out, int count) override {
    const Later later(0);
    out.write_constant(0);
    int filled = 0;
    while (filled < count) {
      for (MidiBytes bytes; messages_.next(position_, bytes);) send(link_, midi::to_list(bytes));
      if (messages_.ended() || failed()) break;
      const int quiet = messages_.quiet_frames(position_, count - filled);
      filled += quiet;
      position_ += quiet;
      runtime().offset += quiet;
    }
    return filled;
  }

 private:
  Link* link_;
  MidiReader messages_;
  std::int64_t position_ = 0;
};

const Operation kMidiPlay(
    kMidi, {.signature = "midi-play port:string events:stream -> stream",
            .ends = "with the last message",
            .help = "Silence, during which the notes of a score, or any MIDI messages, are sent to a port.",
            .example = "(midi-play \"\" [{pitch 60 dur 0.5} {pitch 67 dur 0.5 channel 2 velocity 80}])",
            .run = stream_of<Sending, Holds::kExact>,
            .traits = kLive,
            .flags = kOpens});

class Ticking final : public NumberCursor<Ticking> {
 public:
  explicit Ticking(Opening& opening) : link_(reach("midi-clock", opening[0])), bpm_(opening.reader(1)) {}

  bool next_number(double& out) {
    constexpr double kTicksInABeat = 24;
    constexpr double kRounding = 1e-9;
    double bpm = 0;
    if (!bpm_.next(bpm)) return false;
    if (!(bpm >= 0 && bpm <= 1000)) fail("midi-clock expected 0 to 1000 for `bpm`, but got ", bpm);
    if (!std::exchange(started_, true)) send(link_, midi::to_list({midi::kStart}));
    if (phase_ >= 1 - kRounding) {
      phase_ -= 1;
      send(link_, midi::to_list({midi::kClock}));
    }
    phase_ += bpm * kTicksInABeat / (60 * runtime().settings.rate);
    out = 0;
    return !failed();
  }

 private:
  Link* link_;
  Reader bpm_;
  double phase_ = 1;
  bool started_ = false;
};

const Operation kMidiClock(
    kMidi,
    {.signature = "midi-clock port:string bpm:signal -> stream",
     .ends = "with bpm",
     .help = "Silence, during which a port is sent Start and 24 ticks a beat. Stop follows the piece's end.",
     .example = "(midi-clock \"\" 120)",
     .run = stream_of<Ticking, Holds::kExact, Ends::kWithInputs>,
     .traits = kLive,
     .flags = kOpens});

}  // namespace
}  // namespace runnel::ops
