#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "server/control/scores/formats.hpp"
#include "shared/error.hpp"

namespace runnel::control {
namespace {

/// Csound reads macros, comments and tags even inside a string, and has no way to quote them all.
bool is_plain_text(std::string_view text) {
  return text.find("//") == std::string_view::npos && std::ranges::all_of(text, [](unsigned char c) {
           return std::isalnum(c) != 0 || c > 127 ||
                  std::string_view(" _-+./:,=").find(c) != std::string_view::npos;
         });
}

bool is_instrument_name(std::string_view name) {
  return !name.empty() && std::isalpha(static_cast<unsigned char>(name[0])) != 0 &&
         std::ranges::all_of(name, [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; });
}

std::string p_field(const Note& note, std::string_view name) {
  const NoteField* field = note.find(name);
  if (field == nullptr) note.reject(fmt::format("has no field `{}`; --fields chooses the p-fields", name));
  if (field->number) return fmt::format("{:.12g}", *field->number);
  if (!field->text || !is_plain_text(*field->text)) {
    note.reject(fmt::format(
        "needs a number, or text of letters, digits, spaces and _-+./:,= for `{}` in a Csound score", name));
  }
  return '"' + *field->text + '"';
}

std::string p1(const Note& note) {
  const NoteField* field = note.find("instrument");
  if (field == nullptr) return "1";
  constexpr double kHighest = 100'000;
  const double number = field->number.value_or(0);
  if (!(number >= 1 && number < kHighest) && !is_instrument_name(field->text.value_or("")))
    note.reject(
        "needs a number from 1, or a name of letters, digits and _, for `instrument` in a Csound score");
  return p_field(note, "instrument");
}

/// What follows `instr` in an orchestra that can play these notes.
std::set<std::string> instruments_of(const Notes& notes) {
  std::set<std::string> names;
  for (const Note& note : notes) {
    const std::string name = p1(note);
    names.insert(name[0] == '"' ? name.substr(1, name.size() - 2) : name.substr(0, name.find('.')));
  }
  return names;
}

std::string p_name(const std::vector<std::string>& fields, std::string_view field) {
  const auto found = std::ranges::find(fields, field);
  if (found == fields.end())
    throw Error("the orchestra of a .csd file needs `amp` and `freq` among --fields");
  return fmt::format("p{}", 4 + (found - fields.begin()));
}

}  // namespace

std::string csound_score(const Notes& notes, const std::vector<std::string>& fields) {
  std::string score = "; instrument start dur";
  for (const std::string& field : fields) score += is_plain_text(field) ? " " + field : " ?";
  for (const Note& note : notes) {
    score += fmt::format("\ni {} {} {}", p1(note), p_field(note, "start"), p_field(note, "dur"));
    for (const std::string& field : fields) score += " " + p_field(note, field);
  }
  return score + "\ne\n";
}

std::string csound_piece(const Notes& notes, const std::vector<std::string>& fields) {
  std::string piece =
      "<CsoundSynthesizer>\n<CsOptions>\n--sample-accurate\n</CsOptions>\n<CsInstruments>\n"
      "sr = 48000\nksmps = 32\nnchnls = 1\n0dbfs = 1\n";
  for (const std::string& instrument : instruments_of(notes)) {
    piece += fmt::format(
        "\ninstr {}\n  iedge = min(0.005, p3 / 2)\n  aenvelope linen 0.2 * {}, iedge, p3, iedge\n"
        "  out poscil(aenvelope, {})\nendin\n",
        instrument, p_name(fields, "amp"), p_name(fields, "freq"));
  }
  return piece + "</CsInstruments>\n<CsScore>\n" + csound_score(notes, fields) +
         "</CsScore>\n</CsoundSynthesizer>\n";
}

}  // namespace runnel::control
