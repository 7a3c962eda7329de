#pragma once

#include "server/engine/link.hpp"
#include "server/ops/event_clock.hpp"
#include "server/ops/world/pump.hpp"

namespace runnel::ops {

inline constexpr std::string_view kMidi = "MIDI and plug-ins";

namespace midi {

inline constexpr std::uint8_t kNoteOff = 0x80;
inline constexpr std::uint8_t kNoteOn = 0x90;
inline constexpr std::uint8_t kControl = 0xB0;
inline constexpr std::uint8_t kProgram = 0xC0;
inline constexpr std::uint8_t kBend = 0xE0;
inline constexpr std::uint8_t kClock = 0xF8;
inline constexpr std::uint8_t kStart = 0xFA;
inline constexpr std::size_t kChannels = 16;

/// Without its channel. A note-on of velocity 0 is a note-off.
std::uint8_t type_of(const MidiBytes& bytes);
inline std::size_t channel_of(const MidiBytes& bytes) { return bytes[0] & 0x0FU; }

/// From -1 to 1.
double bend_of(const MidiBytes& bytes);

/// A record such as {type "note-on" channel 1 pitch 60 velocity 100}. Null for a type that has no name.
Ref<Record> to_record(const MidiBytes& bytes);

/// From such a record, or from a list of bytes. A record without a type is a note-on. False on a fault.
bool to_bytes(const Value& message, MidiBytes& out);

Value to_list(const MidiBytes& bytes);

}  // namespace midi

/// MIDI messages as they fall due. The stream may hold live messages, messages with a `start` or `wait`, and
/// the notes of a score, which each become a note-on and a note-off.
class MidiReader {
 public:
  MidiReader(const Opening& opening, std::size_t index);

  /// The next message that is due by `position`, in frames from the reader's start.
  bool next(std::int64_t position, MidiBytes& out);

  /// After `next` said no: for how many frames, from 1 to `most`, it would say so again.
  int quiet_frames(std::int64_t position, int most) const;

  bool ended() const { return ended_ && due_.empty(); }

 private:
  struct Due {
    std::int64_t position;
    std::uint64_t order;
    MidiBytes bytes;
    bool operator<(const Due& other) const {
      return position != other.position ? position > other.position : order > other.order;
    }
  };

  void admit(const Value& event, std::int64_t position);
  void schedule(std::int64_t position, const MidiBytes& bytes);

  Context context_;
  Pump pump_;
  EventClock clock_;
  Vector<Due> due_;  // a heap, earliest first
  std::uint64_t scheduled_ = 0;
  std::int64_t read_until_ = 0;  // when the event read last begins
  bool ended_ = false;
};

}  // namespace runnel::ops
