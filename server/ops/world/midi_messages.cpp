#include "server/ops/world/midi_messages.hpp"

namespace runnel::ops {
namespace {

const Name kType("type");
const Name kChannel("channel");
const Name kPitch("pitch");
const Name kFreq("freq");
const Name kVelocity("velocity");
const Name kAmp("amp");
const Name kNumber("number");
const Name kValue("value");
const Name kStartField("start");
const Name kWait("wait");

struct Type {
  std::uint8_t status;
  Name name;
  const Name* first = nullptr;
  const Name* second = nullptr;
};

const std::array<Type, 11> kTypes{{
    {midi::kNoteOn, Name("note-on"), &kPitch, &kVelocity},
    {midi::kNoteOff, Name("note-off"), &kPitch, &kVelocity},
    {0xA0, Name("key-pressure"), &kPitch, &kValue},
    {midi::kControl, Name("control"), &kNumber, &kValue},
    {midi::kProgram, Name("program"), &kNumber},
    {0xD0, Name("pressure"), &kValue},
    {midi::kBend, Name("bend")},
    {midi::kClock, Name("clock")},
    {midi::kStart, Name("start")},
    {0xFB, Name("continue")},
    {0xFC, Name("stop")},
}};

constexpr double kBendCentre = 8192;
constexpr std::uint8_t kFirstSystemStatus = 0xF0;

std::uint8_t whole(double number, std::string_view what, double least, double most) {
  number = std::round(number);
  if (number >= least && number <= most) return static_cast<std::uint8_t>(number);
  fail("MIDI expected ", least, " to ", most, " for ", what, ", but got ", number);
  return static_cast<std::uint8_t>(least);
}

double number_in(const Record& record, const Name& name, double fallback) {
  const Value* value = record.find(name);
  return value == nullptr ? fallback : to_number(*value, name.text());
}

std::uint8_t data_byte(const Record& record, const Name* name) {
  if (name == nullptr) return 0;
  double fallback = NAN;
  if (name == &kVelocity) fallback = std::clamp(127 * number_in(record, kAmp, 100.0 / 127), 0.0, 127.0);
  if (name == &kPitch) fallback = hz_to_midi(number_in(record, kFreq, NAN));
  const double number = number_in(record, *name, fallback);
  if (std::isnan(number)) fail("this MIDI message needs the field \"", name->text(), "\"");
  return whole(number, name->text(), 0, 127);
}

void from_record(const Record& record, MidiBytes& out) {
  const Value* name = record.find(kType);
  const auto* type = std::ranges::find_if(
      kTypes, [&](const Type& known) { return name == nullptr || equal(*name, known.name.value()); });
  if (type == kTypes.end()) {
    return fail(
        "expected a MIDI type (note-on, note-off, control, program, bend, pressure, key-pressure, "
        "clock, start, continue or stop), but got ",
        *name);
  }
  out = {type->status, data_byte(record, type->first), data_byte(record, type->second)};
  if (type->status < kFirstSystemStatus)
    out[0] += whole(number_in(record, kChannel, 1), "channel", 1, 16) - 1;
  if (type->status != midi::kBend) return;
  const auto bend = static_cast<unsigned>(std::fmin(
      std::fmax(std::round((number_in(record, kValue, 0) + 1) * kBendCentre), 0), 2 * kBendCentre - 1));
  out[1] = bend & 0x7FU;
  out[2] = bend >> 7U;
}

}  // namespace

namespace midi {

std::uint8_t type_of(const MidiBytes& bytes) {
  const std::uint8_t type = bytes[0] < kFirstSystemStatus ? bytes[0] & 0xF0U : bytes[0];
  return type == kNoteOn && bytes[2] == 0 ? kNoteOff : type;
}

double bend_of(const MidiBytes& bytes) { return (bytes[2] * 128 + bytes[1]) / kBendCentre - 1; }

Ref<Record> to_record(const MidiBytes& bytes) {
  const auto* type = std::ranges::find(kTypes, type_of(bytes), &Type::status);
  if (type == kTypes.end()) return nullptr;
  Ref<Record> record = Record::with_room(4);
  const auto add = [&](const Name& name, Value value) {
    record->add({&static_cast<const String&>(name), std::move(value)});
  };
  add(kType, type->name.value());
  if (type->status < kFirstSystemStatus) add(kChannel, static_cast<double>(channel_of(bytes) + 1));
  if (type->first != nullptr) add(*type->first, bytes[1]);
  if (type->second != nullptr) add(*type->second, bytes[2]);
  if (type->status == kBend) add(kValue, bend_of(bytes));
  return record;
}

bool to_bytes(const Value& message, MidiBytes& out) {
  out = {};
  if (message.is(Kind::kRecord)) {
    from_record(message.as<Record>(), out);
  } else if (message.has_items() && !message.items().empty() && message.items().size() <= out.size()) {
    out[0] = whole(to_number(message.items()[0], "a byte"), "the status byte", 128, 255);
    for (std::size_t i = 1; i < message.items().size(); ++i)
      out[i] = whole(to_number(message.items()[i], "a byte"), "a data byte", 0, 127);
  } else {
    fail("expected a MIDI message, as a record or up to three bytes, but got ", message);
  }
  return !failed();
}

Value to_list(const MidiBytes& bytes) {
  return List::of({Value(bytes[0]), Value(bytes[1]), Value(bytes[2])});
}

}  // namespace midi

MidiReader::MidiReader(const Opening& opening, std::size_t index)
    : context_(opening.context), pump_(opening[index], opening.context_for(index)) {}

bool MidiReader::next(std::int64_t position, MidiBytes& out) {
  const auto is_due = [&] { return !due_.empty() && due_.front().position <= position; };
  for (Value event; !is_due() && !ended_ && read_until_ <= position && spend();) {
    const Pump::Outcome outcome = pump_.next(event);
    if (outcome == Pump::Outcome::kNotYet) break;
    ended_ = outcome == Pump::Outcome::kEnded;
    if (!ended_) admit(event, position);
  }
  if (!is_due() || failed()) return false;
  std::pop_heap(due_.begin(), due_.end());
  out = due_.back().bytes;
  due_.pop_back();
  return true;
}

int MidiReader::quiet_frames(std::int64_t position, int most) const {
  std::int64_t quiet = ended_                   ? most
                       : read_until_ > position ? read_until_ - position
                                                : pump_.quiet_frames(most);
  if (!due_.empty()) quiet = std::min(quiet, due_.front().position - position);
  return static_cast<int>(std::clamp<std::int64_t>(quiet, 1, most));
}

/// A message that is not fit to play is reported, and the rest play on.
void MidiReader::admit(const Value& event, std::int64_t position) {
  const auto has = [&](const Name& name) {
    return event.is(Kind::kRecord) && event.as<Record>().find(name) != nullptr;
  };
  const bool is_note = event.is(Kind::kRecord) && !has(kType);
  const bool is_timed = is_note || has(kStartField) || has(kWait);
  MidiBytes bytes;
  if ((is_timed && !clock_.read(event)) || !midi::to_bytes(event, bytes)) {
    contain_fault();
    return;
  }
  const auto position_of = [&](double seconds) {
    return frame_at(context_.after(seconds)) - context_.origin;
  };
  read_until_ = is_timed ? std::max(position, position_of(clock_.start())) : position;
  schedule(read_until_, bytes);
  if (!is_note) return;
  const std::int64_t length =
      position_of(clock_.start() + clock_.dur() * context_.sustain) - position_of(clock_.start());
  schedule(read_until_ + length,
           {static_cast<std::uint8_t>(midi::kNoteOff | midi::channel_of(bytes)), bytes[1], 0});
}

void MidiReader::schedule(std::int64_t position, const MidiBytes& bytes) {
  due_.push_back({position, scheduled_++, bytes});
  std::push_heap(due_.begin(), due_.end());
}

}  // namespace runnel::ops
