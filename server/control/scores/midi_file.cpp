#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "server/control/scores/formats.hpp"

namespace runnel::control {
namespace {

constexpr int kTicksPerBeat = 960;
constexpr std::int64_t kLastTick = 0x0fffffff;
constexpr int kHighest = 127;
constexpr int kNoteOff = 0x80;
constexpr int kNoteOn = 0x90;
constexpr int kProgramChange = 0xc0;
constexpr int kReleaseVelocity = 64;

struct Key {
  std::int64_t on;
  std::int64_t off;
  int number;
  int velocity;
  std::optional<int> program;
};

struct Message {
  std::int64_t tick;
  std::string bytes;
};

template <class... Numbers>
std::string bytes_of(Numbers... numbers) {
  return {static_cast<char>(numbers)...};
}

std::string variable_length(std::int64_t number) {
  std::string bytes = bytes_of(number % 128);
  while ((number /= 128) > 0) bytes.insert(0, bytes_of(128 + number % 128));
  return bytes;
}

std::string track_of(const std::vector<Message>& messages) {
  std::string body;
  std::int64_t now = 0;
  for (const Message& message : messages)
    body += variable_length(message.tick - std::exchange(now, message.tick)) + message.bytes;
  body += bytes_of(0, 0xff, 0x2f, 0);
  return "MTrk" + big_endian(body.size(), 4) + body;
}

std::optional<int> whole_field(const Note& note, std::string_view name, int least, int most) {
  const NoteField* field = note.find(name);
  if (field == nullptr) return {};
  const double number = std::round(field->number.value_or(-1));
  if (number < least || number > most)
    note.reject(fmt::format("needs a number from {} to {} for `{}` to be a MIDI note", least, most, name));
  return static_cast<int>(number);
}

Key key_of(const Note& note, double ticks_per_second) {
  const std::optional<int> number = whole_field(note, "pitch", 0, kHighest);
  if (!number) note.reject("needs a `pitch` or a `freq` to be a MIDI note");
  if (note.end() * ticks_per_second >= kLastTick) note.reject("ends later than a MIDI file can say");
  const std::int64_t on = std::llround(note.start * ticks_per_second);
  return {.on = on,
          .off = std::max<std::int64_t>(on + 1, std::llround(note.end() * ticks_per_second)),
          .number = *number,
          .velocity = static_cast<int>(std::clamp<double>(std::round(note.amp * kHighest), 1, kHighest)),
          .program = whole_field(note, "program", 0, kHighest)};
}

/// A key cannot be down twice: it is let go when it is struck again, and unisons become one note.
void separate_repeats(std::vector<Key>& keys) {
  std::map<int, Key*> latest;
  for (Key& key : keys) {
    Key* earlier = std::exchange(latest[key.number], &key);
    if (earlier == nullptr || earlier->off <= key.on) continue;
    key.off = std::max(key.off, std::exchange(earlier->off, key.on));
    if (earlier->on == key.on) key.velocity = std::max(key.velocity, earlier->velocity);
  }
  std::erase_if(keys, [](const Key& key) { return key.on == key.off; });
}

std::string channel_track(int channel, std::vector<Key> keys) {
  separate_repeats(keys);
  std::vector<Message> messages;
  std::optional<int> program;
  for (const Key& key : keys) {
    if (key.program && std::exchange(program, key.program) != key.program)
      messages.push_back({key.on, bytes_of(kProgramChange + channel, *key.program)});
    messages.push_back({key.on, bytes_of(kNoteOn + channel, key.number, key.velocity)});
    messages.push_back({key.off, bytes_of(kNoteOff + channel, key.number, kReleaseVelocity)});
  }
  // Keys are in order of time, so at one tick a stable sort leaves each release before the strikes.
  std::ranges::stable_sort(messages, {}, &Message::tick);
  return track_of(messages);
}

}  // namespace

std::string midi_file(const Notes& notes, double beats_per_minute) {
  const std::int64_t microseconds_per_beat = std::llround(60e6 / beats_per_minute);
  const double ticks_per_second = kTicksPerBeat * 1e6 / static_cast<double>(microseconds_per_beat);
  std::map<int, std::vector<Key>> channels;
  for (const Note& note : notes) {
    if (note.amp > 0)
      channels[whole_field(note, "channel", 1, 16).value_or(1) - 1].push_back(key_of(note, ticks_per_second));
  }
  std::string file = "MThd" + big_endian(6, 4) + big_endian(1, 2) + big_endian(channels.size() + 1, 2) +
                     big_endian(kTicksPerBeat, 2);
  const std::string four_four = bytes_of(0xff, 0x58, 4, 4, 2, 24, 8);
  file += track_of({{0, four_four}, {0, bytes_of(0xff, 0x51, 3) + big_endian(microseconds_per_beat, 3)}});
  for (auto& [channel, keys] : channels) file += channel_track(channel, std::move(keys));
  return file;
}

}  // namespace runnel::control
