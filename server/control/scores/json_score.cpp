#include "server/control/scores/formats.hpp"

namespace runnel::control {

std::string json_score(const Notes& notes) {
  std::string json = "[";
  for (const Note& note : notes) {
    json += (&note == notes.data() ? "\n  {" : ",\n  {") + json_members(note.fields);
    for (const NoteChange& change : note.changes) {
      std::vector<NoteField> fields = change.fields;
      fields.insert(fields.begin(), number_field("at", change.at));
      json += (&change == note.changes.data() ? ", \"changes\": [{" : ", {") + json_members(fields) + "}";
    }
    json += note.changes.empty() ? "}" : "]}";
  }
  return json + "\n]\n";
}

}  // namespace runnel::control
