#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <sstream>

#include "server/control/commands/commands.hpp"
#include "server/control/scores/formats.hpp"
#include "server/control/scores/rehearsal.hpp"
#include "shared/lower_case.hpp"

namespace runnel::control {
namespace {

struct ExportFlags {
  std::string output;
  std::string format = "auto";
  std::string fields = "amp,freq";
  std::vector<std::string> synthdefs;
  double beats_per_minute = 120;
};

/// Empty for a name that says nothing.
std::string format_of(const std::string& path) {
  const std::map<std::string, std::string> formats{{".mid", "midi"}, {".midi", "midi"},   {".sco", "csound"},
                                                   {".csd", "csd"},  {".osc", "scsynth"}, {".json", "json"}};
  const std::string extension = lower_case(std::filesystem::path(path).extension().native());
  return path == "-" ? "json" : formats.contains(extension) ? formats.at(extension) : "";
}

void parse(Arguments arguments, ExportFlags& flags, Rehearsal& rehearsal, OfflinePiece& offline) {
  CommandLine line(
      "runnel export",
      "Writes the notes of an event stream, a pattern or a behaviour as a score for other programs.",
      "Example: runnel export -e '(events {pitch [c4 e4 g4] dur 0.5})' -o triad.mid");
  line.text("-o,--output FILE", flags.output, "A .mid, .sco, .csd, .osc or .json file, or -");
  line.choice("--format", flags.format, {"auto", "midi", "csound", "csd", "scsynth", "json"},
              "By default, what the file's name says");
  line.number("--bpm BEATS", flags.beats_per_minute, 4, 1000, "MIDI: the tempo that bars are counted in");
  line.text("--fields A,B", flags.fields, "Csound: the fields for p4, p5 and so on");
  line.texts("--synthdef FILE", flags.synthdefs, "scsynth: a .scsyndef file to put in the score");
  rehearsal.add_flags(line);
  offline.parse(line, arguments);
  if (flags.output.empty()) line.reject("say where the score goes, with -o FILE");
  if (flags.format == "auto") flags.format = format_of(flags.output);
  if (flags.format.empty()) line.reject("name a .mid, .sco, .csd, .osc or .json file, or give --format");
}

std::vector<std::string> names_in(std::string list) {
  std::ranges::replace(list, ',', ' ');
  std::istringstream words(list);
  return {std::istream_iterator<std::string>(words), {}};
}

std::vector<std::string> read_synthdefs(const std::vector<std::string>& paths) {
  std::vector<std::string> definitions;
  for (const std::string& path : paths) {
    definitions.push_back(read_source(path, kMebibyte));
    if (!definitions.back().starts_with("SCgf"))
      throw Error(fmt::format("\"{}\" is not a compiled synth definition (.scsyndef)", path));
  }
  return definitions;
}

void warn_of_losses(const Notes& notes, const std::string& format) {
  const auto warn = [&](std::string_view loss, bool (*suffers)(const Note&)) {
    if (const auto count = std::ranges::count_if(notes, suffers); count > 0)
      fmt::print(stderr, "runnel: warning: {} ({} of {} notes)\n", loss, count, notes.size());
  };
  if (format == "midi") {
    warn("pitches were rounded to MIDI keys",
         [](const Note& note) { return std::abs(std::remainder(note.pitch.value_or(0), 1)) > 0.01; });
  }
  if (format != "scsynth" && format != "json")
    warn("this format leaves out sub-events", [](const Note& note) { return !note.changes.empty(); });
}

std::string score_of(const Notes& notes, const ExportFlags& flags) {
  if (flags.format == "midi") return midi_file(notes, flags.beats_per_minute);
  if (flags.format == "csound") return csound_score(notes, names_in(flags.fields));
  if (flags.format == "csd") return csound_piece(notes, names_in(flags.fields));
  if (flags.format == "scsynth") return scsynth_score(notes, read_synthdefs(flags.synthdefs));
  return json_score(notes);
}

}  // namespace

int export_command(Arguments arguments) {
  ExportFlags flags;
  Rehearsal rehearsal;
  OfflinePiece offline;
  parse(arguments, flags, rehearsal, offline);
  rehearsal.play(offline, Rehearsal::Keeps::kNotes);
  if (offline.faulted()) throw Error("nothing was written, because notes would be missing");
  if (rehearsal.notes.empty())
    throw Error(
        "this piece plays no notes; export needs events, a pattern, or sound made by `note` or `perform`");
  write_output(flags.output, score_of(rehearsal.notes, flags));
  warn_of_losses(rehearsal.notes, flags.format);
  return 0;
}

}  // namespace runnel::control
