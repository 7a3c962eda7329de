// Standard MIDI Files as scores.
#include "server/engine/reach.hpp"
#include "server/ops/world/midi_messages.hpp"

namespace runnel::ops {
namespace {

const Name kStart("start");
const Name kDur("dur");
const Name kPitch("pitch");
const Name kVelocity("velocity");
const Name kChannel("channel");
const Name kTrack("track");
const Name kProgram("program");

class Filed final : public Cloning<Filed, ElementCursor> {
 public:
  explicit Filed(Opening& opening) : link_(reach("midi-file", opening[0])), all_(opening[1].truthy()) {}

  bool next(Value& out) override {
    if (!is_read_) await_file();
    while (spend() && index_ < link_->score.size()) {
      if (const Ref<Record> event = to_event(link_->score[index_++])) {
        out = event;
        return true;
      }
    }
    return false;
  }

 private:
  void await_file() {
    while (!failed() && !is_read_) {
      const Link::State state = state_of(*link_);
      is_read_ = state == Link::State::kOpen;
      if (state == Link::State::kRefused) return fail(link_->problem);
      if (!is_read_ && (running_fiber() == nullptr || !wait_for_next_block()))
        fail("this file was not named ahead, so it cannot be read in time; write its name as a literal");
    }
  }

  Ref<Record> to_event(const TimedMidi& timed) {
    const MidiBytes& bytes = timed.bytes;
    if (all_) return midi::to_record(bytes)->with(kStart, timed.start)->with(kTrack, timed.track);
    const std::size_t channel = midi::channel_of(bytes);
    if (midi::type_of(bytes) == midi::kProgram) programs_[channel] = bytes[1];
    if (midi::type_of(bytes) != midi::kNoteOn) return nullptr;
    return Record::of({{kStart, timed.start},
                       {kDur, timed.dur},
                       {kPitch, bytes[1]},
                       {kVelocity, bytes[2]},
                       {kChannel, static_cast<double>(channel + 1)},
                       {kTrack, timed.track},
                       {kProgram, programs_[channel]}});
  }

  Link* link_;
  bool all_;
  bool is_read_ = false;
  std::size_t index_ = 0;
  std::array<std::uint8_t, midi::kChannels> programs_{};
};

const Operation kMidiFile(
    kMidi,
    {.signature = "midi-file name:string {messages:any=false} -> stream",
     .ends = "with the file",
     .help = "The notes of a Standard MIDI File, as a score: {start dur pitch velocity channel track "
             "program}, in seconds. With `messages`, every message instead, pedals and bends included.",
     .example =
         "(perform (fn (e) (* 0.2 (note (get \"pitch\" e) (get \"dur\" e)))) (midi-file \"tune.mid\"))",
     .run =
         [](const Call& call) {
           reach("midi-file", call[0]);
           return stream_of<Filed, Holds::kAnything>(call);
         },
     .flags = kOpens});

}  // namespace
}  // namespace runnel::ops
