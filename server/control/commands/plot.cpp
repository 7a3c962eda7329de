#include <filesystem>

#include "server/control/commands/commands.hpp"
#include "server/control/scores/plots.hpp"
#include "server/control/scores/rehearsal.hpp"

namespace runnel::control {
namespace {

constexpr double kGlimpseSeconds = 10;

struct PlotFlags {
  std::string output;
  std::string kind = "auto";
  std::string title;
  std::string field;
  std::optional<std::size_t> take;
  std::optional<int> bins;
  int window = 2048;
};

void parse(Arguments arguments, PlotFlags& flags, Rehearsal& rehearsal, OfflinePiece& offline) {
  CommandLine line("runnel plot", "Draws a piece as an SVG picture, without a daemon.",
                   "Example: runnel plot -e '(walk 60 2 48 72)' --kind values -o walk.svg");
  line.text("-o,--output FILE", flags.output, "An .svg file, or -");
  line.choice("--kind", flags.kind, {"auto", "values", "histogram", "waveform", "spectrogram", "score"},
              "By default a score if the piece plays notes, and otherwise its waveform");
  line.text("--title TEXT", flags.title, "The heading (default: the piece's name)");
  line.number("--take N", flags.take, 1, 1e6,
              "How many elements: by default 500 values, 10000 for a histogram");
  line.text("--field NAME", flags.field, "Values and histogram: the field to draw from a stream of records");
  line.number("--bins N", flags.bins, 1, 1000, "Histogram: how many bars");
  line.number("--window FRAMES", flags.window, 64, 65536, "Spectrogram: longer resolves pitch, shorter time");
  rehearsal.add_flags(line);
  offline.parse(line, arguments);
  if (flags.output.empty()) line.reject("say where the picture goes, with -o FILE");
  const std::filesystem::path extension = std::filesystem::path(flags.output).extension();
  if (!extension.empty() && extension != ".svg" && extension != ".SVG")
    line.reject("a plot is an SVG picture, so name an .svg file");
  if ((flags.window & (flags.window - 1)) != 0) line.reject("--window must be a power of two");
  if (flags.kind == "auto" && flags.bins) flags.kind = "histogram";
  if (flags.kind == "auto" && (flags.take || !flags.field.empty())) flags.kind = "values";
  if (flags.title.empty() && offline.path() != "-")
    flags.title = std::filesystem::path(offline.path()).stem();
}

std::string plot_elements(const PlotFlags& flags, OfflinePiece& offline) {
  const bool values = flags.kind == "values";
  const Series series =
      series_in(offline.compile().evaluate(flags.take.value_or(values ? 500 : 10'000)), flags.field);
  offline.print_notices();
  const std::string quantity = flags.field.empty() ? "value" : flags.field;
  return values ? plot_values(flags.title, series, quantity)
                : plot_histogram(flags.title, series, quantity, flags.bins);
}

std::string plot_playing(const PlotFlags& flags, Rehearsal& rehearsal, OfflinePiece& offline) {
  using Keeps = Rehearsal::Keeps;
  const Keeps keeps = flags.kind == "auto"    ? Keeps::kNotesOrElseSound
                      : flags.kind == "score" ? Keeps::kNotes
                                              : Keeps::kSound;
  rehearsal.play(offline, keeps, kGlimpseSeconds);
  if (!rehearsal.notes.empty()) return plot_score(flags.title, rehearsal.notes, rehearsal.seconds);
  if (keeps == Keeps::kNotes)
    throw Error(
        "this piece plays no notes; a score needs events, a pattern, or sound made by `note` or `perform`");
  if (rehearsal.channels[0].empty()) throw Error("there is nothing to draw: this piece has no samples");
  const double rate = offline.options().rate;
  return flags.kind == "spectrogram" ? plot_spectrogram(flags.title, rehearsal.channels, rate, flags.window)
                                     : plot_waveform(flags.title, rehearsal.channels, rate);
}

}  // namespace

int plot_command(Arguments arguments) {
  PlotFlags flags;
  Rehearsal rehearsal;
  OfflinePiece offline;
  parse(arguments, flags, rehearsal, offline);
  const bool of_elements = flags.kind == "values" || flags.kind == "histogram";
  write_output(flags.output,
               of_elements ? plot_elements(flags, offline) : plot_playing(flags, rehearsal, offline));
  return offline.faulted() ? 1 : 0;
}

}  // namespace runnel::control
