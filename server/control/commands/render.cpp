#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "server/audio/offline.hpp"
#include "server/control/commands/commands.hpp"
#include "server/control/commands/offline_piece.hpp"
#include "server/control/commands/progress_bar.hpp"

namespace runnel::control {
namespace {

constexpr double kLongestSeconds = 1e9;
constexpr float kFullScale = 1.0001F;  // a sine of amplitude 1 may overshoot in its last bits

struct RenderFlags {
  std::string output;
  std::string format = "f32";
  std::string input;
  std::optional<double> seconds;
  double most_seconds = 3600;
  audio::OfflineSettings settings;
};

void parse(Arguments arguments, RenderFlags& flags, OfflinePiece& offline) {
  CommandLine line("runnel render", "Renders a piece to a sound file, without a daemon.",
                   "Example: runnel render -e '(* 0.2 (sine 440))' --seconds 2 -o tone.wav\n"
                   "To render a performance from its journal, see runnel render --journal FILE --help");
  line.text("-o,--output FILE", flags.output, "A .wav, .aiff, .caf, .flac, .ogg, .opus or .mp3 file, or -");
  line.number("--seconds SECONDS", flags.seconds, 0, kLongestSeconds,
              "Exact length (default: until the piece ends)");
  line.number("--max-seconds SECONDS", flags.most_seconds, 0, kLongestSeconds,
              "Without --seconds, a longer piece counts as endless");
  line.choice("--format", flags.format, {"f32", "s24", "s16"}, "Sample format");
  line.number("--block FRAMES", flags.settings.block, 1, kLargestBlock, "Frames pulled at once");
  line.number("--threads N", offline.options().threads, 1, 256, "Threads to render on");
  line.number("--cps CYCLES", flags.settings.tempo.cycles_per_second, 1e-4, 1e3, "Tempo, in cycles a second");
  line.text("--input FILE", flags.input, "A sound file to stand for the live input");
  offline.parse(line, arguments);
  if (flags.output.empty()) line.reject("say where the sound goes, with -o FILE");
}

void warn_of_clipping(const RenderFlags& flags, float peak) {
  if (peak <= kFullScale) return;
  fmt::print(
      stderr,
      "runnel: warning: \"{}\" {}: its peak is {:.3g} ({:+.1f} dB); multiply the piece by {:.2g} or less\n",
      flags.output, flags.format == "f32" ? "will clip when played" : "has clipped", peak,
      20 * std::log10(peak), 0.95 / peak);
}

}  // namespace

int render_command(Arguments arguments) {
  const auto names_journal = [](std::string_view word) {
    return word.substr(0, word.find('=')) == "--journal";
  };
  if (std::ranges::any_of(arguments, names_journal)) return render_journal_command(arguments);
  RenderFlags flags;
  OfflinePiece offline;
  parse(arguments, flags, offline);
  const int rate = offline.options().rate;
  audio::OfflineSettings& settings = flags.settings;
  settings.pad = flags.seconds.has_value();
  settings.frames =
      flags.seconds ? std::llround(*flags.seconds * rate) : std::llround(flags.most_seconds * rate) + 1;
  if (!flags.input.empty()) settings.input = audio::load_sound(flags.input, flags.input, rate);

  Piece& piece = offline.compile();
  piece.prepare();
  offline.print_notices();
  if (!flags.seconds && piece.performance->endless()) {
    throw Error("this piece never ends; give --seconds, or cut it with (slice 0 10 ...)");
  }

  audio::RenderFile file({flags.output, rate, 1, audio::parse_sample_format(flags.format)},
                         piece.performance->crew());
  std::optional<ProgressBar> progress(std::in_place, flags.seconds);
  const std::int64_t frames =
      audio::render_offline(*piece.performance, settings, file, [&](std::int64_t done) {
        offline.print_notices();
        offline.advance_crowd(done);
        progress->show(static_cast<double>(done) / rate);
      });
  progress.reset();
  if (!flags.seconds && frames == settings.frames) {
    throw Error(
        fmt::format("this piece had not ended after {} seconds, and may be endless; give --seconds, or raise "
                    "--max-seconds",
                    flags.most_seconds));
  }
  file.finish();
  warn_of_clipping(flags, file.peak());
  return offline.faulted() ? 1 : 0;
}

}  // namespace runnel::control
