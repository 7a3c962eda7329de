#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>

#include "server/engine/feed.hpp"

namespace runnel::engine {

class Object;

/// An operation's flag: its first argument names an endpoint, which is opened ahead if it is a literal.
inline constexpr std::uint8_t kOpens = 1U << 7U;

struct LinkAddress {
  std::string_view kind;      // the operation's name
  std::string_view where;     // a port, a URL, a file ...
  std::string_view detail{};  // what else tells two links to one place apart
};

using MidiBytes = std::array<std::uint8_t, 3>;

struct TimedMidi {
  double start = 0;  // in seconds
  double dur = 0;    // of a note-on, until its note-off
  MidiBytes bytes{};
  std::uint16_t track = 0;
};

/// A plug-in or a synthesiser. One thread at a time uses it; unless `may_wait`, that is the audio thread.
class Processor {
 public:
  static constexpr int kMostFrames = 64;

  virtual ~Processor() = default;

  virtual int inputs() const = 0;
  virtual int outputs() const = 0;

  /// By how many frames `advance` must stay ahead of `collect`.
  virtual int lead() const { return 0; }

  /// False when it has no such parameter.
  virtual bool set(std::string_view /*name*/, double /*value*/) { return false; }
  virtual std::string_view parameter_names() const { return {}; }

  /// For a new user: silences notes and puts parameters back.
  virtual void restart() = 0;

  /// It takes effect where the next `advance` begins.
  virtual void send(const MidiBytes& message) = 0;
  virtual float* input(int channel) = 0;

  /// Without a lead, the calls between two of `collect` cover at most kMostFrames.
  virtual void advance(int frames) = 0;

  /// The next frames, into `output`. False if some were not ready, and are silent.
  virtual bool collect(int frames, bool may_wait) = 0;
  virtual const float* output(int channel) const = 0;
};

/// What joins one performance to one thing outside. All that the world says to a piece comes through `in`.
class Link {
 public:
  /// The piece asks, by kWanted. The host answers, by kOpen or kRefused, and closes what nothing reads.
  enum class State : std::uint8_t { kClosed, kWanted, kOpen, kRefused };

  static constexpr std::uint64_t kKey = 0;  // its feeds have no names
  static constexpr std::int64_t kNoFrame = std::numeric_limits<std::int64_t>::max();

  virtual ~Link() = default;

  /// Where waiting is allowed: answers kWanted at once.
  virtual void open_now() = 0;

  /// For a recorded input: fills `in` with what is due by `frame`, and says when more will be.
  virtual std::int64_t catch_up(std::int64_t /*frame*/) { return kNoFrame; }

  Feed in;
  Feed out;  // each element is a frame, then a string of JSON
  std::atomic<State> state{State::kClosed};
  std::atomic<bool> in_use{false};     // something in the piece is reading it
  std::atomic<std::uint64_t> lost{0};  // messages for which there was no room

  // The host writes these before it answers.
  std::string_view name;
  std::string_view problem;
  bool goes_stale = false;           // what arrived while nothing was reading is not wanted later
  std::atomic<double> looked_at{0};  // when it was opened or last read, by `seconds_now`
  std::span<const TimedMidi> score;
  Processor* processor = nullptr;

  Object* user = nullptr;  // the piece's own, in its heap
};

}  // namespace runnel::engine
