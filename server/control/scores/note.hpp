#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace runnel::control {

struct NoteField {
  std::string name;
  std::optional<double> number;
  std::optional<std::string> text;
  std::string json;  // whatever its kind
};

/// A sub-event: new values for some fields of a sounding note.
struct NoteChange {
  double at = 0;  // as a share of the note
  std::vector<NoteField> fields;
};

/// A note that a piece played, as plain data. Times are real seconds.
struct Note {
  std::size_t index = 0;  // from 1, in order of time
  double start = 0;
  double dur = 0;
  std::optional<double> pitch;
  double amp = 1;

  /// `start`, `dur`, `pitch`, `freq` and `amp` as they were heard, and then the event's other data.
  std::vector<NoteField> fields;
  std::vector<NoteChange> changes;

  double end() const { return start + dur; }

  /// Null when there is no such field.
  const NoteField* find(std::string_view name) const;

  /// The name in `instrument`, `s` or `type`, or a pattern's bare word; empty when there is none.
  std::string instrument() const;

  /// Throws an Error that names this note and what is wrong with it.
  [[noreturn]] void reject(std::string_view mistake) const;
};

using Notes = std::vector<Note>;

NoteField number_field(std::string name, double number);

/// `"name": value, ...`
std::string json_members(const std::vector<NoteField>& fields);

}  // namespace runnel::control
