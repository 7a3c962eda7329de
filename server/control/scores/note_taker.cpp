#include "server/control/scores/note_taker.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "server/engine/json_writer.hpp"
#include "server/ops/scores/sub_events.hpp"

namespace runnel::control {
namespace {

using engine::Kind;

constexpr std::size_t kMostNotes = 1'000'000;
constexpr double kRounding = 1e-9;

/// Fields that `Note` holds in another form.
constexpr std::array<std::string_view, 7> kResolved{"start", "wait", "dur",    "pitch",
                                                    "freq",  "amp",  "changes"};

class JsonText final : public engine::Writer {
 public:
  void put(std::string_view more) override { text += more; }
  bool full() const override { return false; }
  std::string text;
};

/// Adds those that are data, and whose names are not in `except`.
void add_fields(std::vector<NoteField>& fields, const engine::Record& event,
                std::span<const std::string_view> except) {
  for (const auto& [key, value] : event.items()) {
    if (value.kind() > Kind::kRecord || std::ranges::count(except, key->text) > 0) continue;
    JsonText json;
    write_json(json, value.is_numeric() ? value.number() : value, 0);
    NoteField& field = fields.emplace_back(NoteField{std::string(key->text), {}, {}, std::move(json.text)});
    if (value.is_numeric() || value.is(Kind::kBoolean)) field.number = value.number();
    if (value.is(Kind::kString)) field.text = value.text();
  }
}

/// Gives a change the transposition and loudness that its note got.
void transform_like(const Note& note, const engine::Record& event, NoteField& field) {
  const engine::Value* written = event.find(engine::Name(field.name));
  if (!field.number || written == nullptr || !written->is_numeric()) return;
  if (field.name == "pitch" && note.pitch)
    field = number_field("pitch", *field.number + *note.pitch - written->number());
  else if (field.name == "amp" && written->number() > 0)
    field = number_field("amp", *field.number * note.amp / written->number());
}

void add_changes(Note& note, const engine::Record& event) {
  const engine::WithChance chance(0);  // listening must not use up the piece's chance
  ops::SubEvents changes(event, engine::Context::for_evaluation());
  while (changes.next()) {
    note.changes.push_back({changes.at(), {}});
    add_fields(note.changes.back().fields, changes.fields(), std::array<std::string_view, 1>{"at"});
    for (NoteField& field : note.changes.back().fields) transform_like(note, event, field);
  }
}

}  // namespace

void NoteTaker::hear(const engine::PlayedNote& played) {
  if (notes_.size() == kMostNotes) {
    return engine::raise(engine::Fault::kSlot, "a score may have ", kMostNotes,
                         " notes; cut it with --seconds");
  }
  const double amp = ops::db_to_gain(played.db);
  if (!std::isfinite(played.start + played.dur + amp) || std::isinf(played.pitch))
    return engine::fail("a note needs a finite start, duration, pitch and loudness to be written down");
  const double begin = played.start + excerpt.shift;
  const double start = std::max(begin, excerpt.from);
  const double end = std::min(begin + played.dur, excerpt.to);
  if (start > excerpt.to - kRounding || (begin < start && end < start + kRounding)) return;
  const auto& [event, id] = played.performed;
  if (std::isnan(played.pitch)) {
    unpitched_[id] = notes_.size();
  } else if (const auto replaced = unpitched_.extract(id)) {
    notes_[replaced.mapped()].start = engine::kNever;  // which `take` leaves out
  }
  Note& note = notes_.emplace_back();
  note.start = start;
  note.dur = std::max(end - start, 0.0);
  note.amp = amp;
  note.fields = {number_field("start", note.start), number_field("dur", note.dur)};
  if (!std::isnan(played.pitch)) {
    note.pitch = played.pitch;
    note.fields.push_back(number_field("pitch", played.pitch));
    note.fields.push_back(number_field("freq", ops::midi_to_hz(played.pitch)));
  }
  note.fields.push_back(number_field("amp", amp));
  if (event == nullptr) return;
  add_fields(note.fields, *event, kResolved);
  add_changes(note, *event);
  // Changes keep their times when the note is cut.
  for (NoteChange& change : note.changes)
    change.at = note.dur > 0 ? std::max(0.0, (begin + change.at * played.dur - start) / note.dur) : 0;
  std::erase_if(note.changes, [](const NoteChange& change) { return change.at > 1 + kRounding; });
}

Notes NoteTaker::take(double seconds) {
  std::erase_if(notes_, [&](const Note& note) { return note.start > seconds - kRounding; });
  std::ranges::stable_sort(notes_, {}, &Note::start);
  for (std::size_t i = 0; i < notes_.size(); ++i) notes_[i].index = i + 1;
  return std::move(notes_);
}

}  // namespace runnel::control
