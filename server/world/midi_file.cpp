#include "server/world/midi_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <fstream>
#include <map>

#include "server/world/kinds.hpp"
#include "shared/error.hpp"

namespace runnel::world {
namespace {

using engine::MidiBytes;
using engine::TimedMidi;

enum : std::uint8_t { kNoteOff = 0x80, kNoteOn = 0x90, kExclusive = 0xF0, kEscape = 0xF7, kMeta = 0xFF };
enum : std::uint8_t { kEndOfTrack = 0x2F, kTempo = 0x51 };

constexpr std::uint32_t kFirstTempo = 500'000;
constexpr std::uint32_t kTracksInTurn = 2;  // the type of file whose tracks are patterns of their own

class Bytes {
 public:
  Bytes(std::string_view rest, std::size_t offset) : rest_(rest), offset_(offset) {}

  std::size_t left() const { return rest_.size(); }
  std::uint8_t peek() const { return Bytes(*this).number(1); }

  std::string_view take(std::size_t count) {
    if (count > rest_.size()) reject("it is cut short");
    offset_ += count;
    return std::exchange(rest_, rest_.substr(count)).substr(0, count);
  }

  Bytes part(std::size_t count) {
    const std::size_t offset = offset_;
    return {take(count), offset};
  }

  std::uint32_t number(std::size_t size) {
    std::uint32_t value = 0;
    for (const unsigned char byte : take(size)) value = value << 8U | byte;
    return value;
  }

  /// Seven bits a byte, for as long as the top bit is set.
  std::uint32_t quantity() {
    std::uint32_t value = 0;
    for (int size = 0; size < 4; ++size) {
      const std::uint32_t byte = number(1);
      value = value << 7U | (byte & 0x7FU);
      if (byte < 0x80) return value;
    }
    reject("a length has more than four bytes");
  }

  [[noreturn]] void reject(std::string_view cause) const {
    throw Error(fmt::format("the file is damaged at byte {}: {}", offset_, cause));
  }

 private:
  std::string_view rest_;
  std::size_t offset_;
};

struct Event {
  std::uint64_t tick;
  std::uint16_t track;
  MidiBytes bytes{};        // none for a tempo
  std::uint32_t tempo = 0;  // microseconds a beat
};

MidiBytes read_message(Bytes& bytes, std::uint8_t status) {
  MidiBytes message{status};
  for (std::size_t i = 1; i < midi_message_size(status); ++i) {
    if (bytes.peek() >= 0x80) bytes.reject("expected a data byte");
    message[i] = bytes.number(1);
  }
  if ((status & 0xF0U) == kNoteOn && message[2] == 0) message[0] = kNoteOff | (status & 0x0FU);
  return message;
}

/// From the tick at which the track starts; returns the one at which it ends.
std::uint64_t read_track(Bytes bytes, std::uint16_t track, std::uint64_t tick, std::vector<Event>& events) {
  std::uint8_t running = 0;  // many files let it run on past a meta event
  while (bytes.left() > 0) {
    tick += bytes.quantity();
    const std::uint8_t status = bytes.peek() >= 0x80 ? bytes.number(1) : running;
    if (status == 0) bytes.reject("expected a status byte");
    if (status == kMeta) {
      const std::uint32_t type = bytes.number(1);
      if (type == kEndOfTrack) break;
      Bytes data = bytes.part(bytes.quantity());
      if (type == kTempo && data.left() >= 3) events.push_back({tick, track, {}, data.number(3)});
    } else if (status == kExclusive || status == kEscape) {
      bytes.take(bytes.quantity());
    } else if (const MidiBytes message = read_message(bytes, status); status < kExclusive) {
      events.push_back({tick, track, message});
      running = status;
    }
  }
  return tick;
}

/// Turns ticks into seconds, for ticks that never go back.
class TempoMap {
 public:
  explicit TempoMap(std::uint32_t division) : division_(division) {
    const std::uint32_t frames = 256 - (division >> 8U);
    if (is_timecode()) tick_seconds_ = 1 / ((frames == 29 ? 30 / 1.001 : frames) * (division & 0xFFU));
    set(0, kFirstTempo);
  }

  double seconds(std::uint64_t tick) const {
    return seconds_ + static_cast<double>(tick - tick_) * tick_seconds_;
  }

  void set(std::uint64_t tick, std::uint32_t tempo) {
    if (is_timecode() || tempo == 0) return;
    seconds_ = seconds(tick);
    tick_ = tick;
    tick_seconds_ = tempo / 1e6 / division_;
  }

 private:
  bool is_timecode() const { return division_ >= 0x8000; }

  std::uint32_t division_;
  std::uint64_t tick_ = 0;
  double seconds_ = 0;
  double tick_seconds_ = 0;
};

/// A note-off ends the oldest note of its track, channel and pitch.
std::vector<TimedMidi> in_seconds(const std::vector<Event>& events, TempoMap tempo, std::uint64_t last_tick) {
  std::vector<TimedMidi> score;
  std::map<std::array<unsigned, 3>, std::deque<std::size_t>> sounding;
  for (const auto& [tick, track, bytes, microseconds] : events) {
    if (bytes[0] == 0) {
      tempo.set(tick, microseconds);
      continue;
    }
    const unsigned type = bytes[0] & 0xF0U;
    const double now = tempo.seconds(tick);
    if (type == kNoteOn || type == kNoteOff) {
      auto& notes = sounding[{track, bytes[0] & 0x0FU, bytes[1]}];
      if (type == kNoteOn) notes.push_back(score.size());
      if (type == kNoteOff && !notes.empty()) {
        score[notes.front()].dur = now - score[notes.front()].start;
        notes.pop_front();
      }
    }
    score.push_back({now, 0, bytes, track});
  }
  const double end = tempo.seconds(last_tick);
  for (const auto& [key, notes] : sounding) {
    for (const std::size_t index : notes) {
      score[index].dur = end - score[index].start;
      const MidiBytes off{static_cast<std::uint8_t>(kNoteOff | key[1]), score[index].bytes[1], 0};
      score.push_back({end, 0, off, score[index].track});
    }
  }
  return score;
}

}  // namespace

std::size_t midi_message_size(std::uint8_t status) {
  if (status < kExclusive) return status >= 0xC0 && status < 0xE0 ? 2 : 3;
  if (status == 0xF2) return 3;
  return status == 0xF1 || status == 0xF3 ? 2 : 1;
}

std::vector<TimedMidi> read_midi_file(std::string_view file) {
  constexpr std::size_t kChunkHead = 8;
  constexpr std::size_t kLongestWrapper = 256;  // MacBinary puts a few bytes first, and RIFF any number
  const std::size_t start = (file.starts_with("RIFF") ? file : file.substr(0, kLongestWrapper)).find("MThd");
  if (start == std::string_view::npos) throw Error("this is not a Standard MIDI File: it has no MThd header");
  Bytes bytes(file.substr(start + 4), start + 4);
  Bytes header = bytes.part(bytes.number(4));
  const std::uint32_t type = header.number(2);
  if (type > kTracksInTurn)
    throw Error(fmt::format("the file is of type {}; save it as type 0, 1 or 2", type));
  const std::uint32_t tracks = header.number(2);
  const std::uint32_t division = header.number(2);
  if ((division >= 0x8000 ? division & 0xFFU : division) == 0) header.reject("it has no ticks in a beat");

  std::vector<Event> events;
  std::uint64_t last_tick = 0;
  for (std::uint16_t track = 0; track < tracks && (track == 0 || bytes.left() >= kChunkHead);) {
    const bool is_track = bytes.take(4) == "MTrk";
    const Bytes chunk = bytes.part(bytes.number(4));
    if (!is_track) continue;
    if (type == kTracksInTurn) events.push_back({last_tick, track, {}, kFirstTempo});
    last_tick =
        std::max(last_tick, read_track(chunk, track++, type == kTracksInTurn ? last_tick : 0, events));
  }
  std::ranges::stable_sort(events, {}, &Event::tick);
  return in_seconds(events, TempoMap(division), last_tick);
}

void open_midi_file(const Request& request) {
  constexpr std::uintmax_t kLargest = 16U << 20U;
  const std::filesystem::path path = request.find_file(request.where());
  if (!std::filesystem::is_regular_file(path)) throw Error("this is not a file");
  if (std::filesystem::file_size(path) > kLargest) throw Error("the file is past the limit of 16 MiB");
  std::ifstream file(path, std::ios::binary);
  if (!file) throw Error("the file cannot be read");
  request.line.score = request.line.own_score =
      read_midi_file(std::string(std::istreambuf_iterator<char>(file), {}));
}

}  // namespace runnel::world
