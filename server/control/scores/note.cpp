#include "server/control/scores/note.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "server/engine/text.hpp"
#include "shared/error.hpp"

namespace runnel::control {

const NoteField* Note::find(std::string_view name) const {
  const auto found = std::ranges::find(fields, name, &NoteField::name);
  return found == fields.end() ? nullptr : &*found;
}

std::string Note::instrument() const {
  for (const char* name : {"instrument", "s", "type"}) {
    if (const NoteField* field = find(name)) return field->text.value_or(field->json);
  }
  const NoteField* word = find("value");
  return word != nullptr && !pitch ? word->text.value_or("") : "";
}

void Note::reject(std::string_view mistake) const {
  constexpr std::size_t kLongest = 300;
  throw Error(
      fmt::format("event {} {{{}}} {}", index, engine::cut_text(json_members(fields), kLongest), mistake));
}

NoteField number_field(std::string name, double number) {
  // Twelve digits hide the rounding in sums of times, and still tell samples apart after days.
  return {.name = std::move(name), .number = number, .text = {}, .json = fmt::format("{:.12g}", number)};
}

std::string json_members(const std::vector<NoteField>& fields) {
  std::string members;
  for (const NoteField& field : fields) {
    const std::string key =
        nlohmann::json(field.name).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    members += (members.empty() ? "" : ", ") + key + ": " + field.json;
  }
  return members;
}

}  // namespace runnel::control
