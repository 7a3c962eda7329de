#include <fmt/core.h>

#include <cmath>
#include <filesystem>
#include <set>

#include "server/audio/render_file.hpp"
#include "server/control/commands/commands.hpp"
#include "server/control/commands/progress_bar.hpp"
#include "server/control/journal/replay.hpp"

namespace runnel::control {
namespace {

constexpr double kLongestSeconds = 1e9;

struct ReplayFlags {
  std::string journal;
  std::string output;
  std::string format = "f32";
  std::vector<std::string> media;
  double from = 0;
  std::optional<double> seconds;
  bool stems = false;
  bool inexact = false;
};

ReplayFlags parse(Arguments arguments) {
  ReplayFlags flags;
  CommandLine line(
      "runnel render", "Renders the very samples that a daemon played, from its journal.",
      "Example: runnel render --journal show.journal --from 60 --seconds 30 --stems -o show.wav");
  line.text("--journal FILE", flags.journal, "What runneld --journal wrote");
  line.text("-o,--output FILE", flags.output, "A sound file, or -");
  line.number("--from SECONDS", flags.from, 0, kLongestSeconds, "Where to begin");
  line.number("--seconds SECONDS", flags.seconds, 0, kLongestSeconds, "How much (default: to the end)");
  line.toggle("--stems", flags.stems, "Also write one file a slot, such as show-bass.wav");
  line.choice("--format", flags.format, {"f32", "s24", "s16"}, "Sample format");
  line.texts("--media DIR", flags.media,
             "Where to look for sounds, MIDI files and SoundFonts that have moved");
  line.toggle("--inexact", flags.inexact, "Go on where the samples are not those of the performance");
  line.parse(arguments);
  if (flags.output.empty()) line.reject("say where the sound goes, with -o FILE");
  if (flags.stems && flags.output == "-") line.reject("--stems needs a file's name after -o");
  return flags;
}

/// The files, and the chosen span of the runs laid end to end.
class Takes {
 public:
  Takes(const ReplayFlags& flags, const Replay& first)
      : flags_(flags),
        format_{flags.output, first.rate(), first.channels(), audio::parse_sample_format(flags.format)},
        begin_(std::llround(flags.from * format_.rate)),
        end_(flags.seconds ? begin_ + std::llround(*flags.seconds * format_.rate) : INT64_MAX),
        mix_(format_) {}

  double seconds() const { return static_cast<double>(frame_) / format_.rate; }
  bool begun() const { return frame_ > begin_; }
  bool full() const { return frame_ >= end_; }

  void admit(const Replay& replay) {
    if (replay.rate() != format_.rate || replay.channels() != format_.channels) {
      throw Error(
          fmt::format("the daemon resumed at {:.2f} s with another rate or number of channels; render "
                      "up to there with --seconds",
                      seconds()));
    }
    for (const auto& [slot, sheet] : replay.stems()) {
      if (!stems_.contains(slot)) open_stem(slot);
    }
  }

  void append(const Replay& replay, int frames) {
    const std::int64_t first = std::max(frame_, begin_) - frame_;
    const std::int64_t count = std::min(frame_ + frames, end_) - frame_ - first;
    frame_ += frames;
    if (count <= 0) return;
    const auto part = [&](const Sheet& sheet) {
      return engine::Rendered{sheet.samples.data() + first, frames, format_.channels,
                              static_cast<int>(count)};
    };
    mix_.append(part(replay.mix()));
    for (auto& [slot, file] : stems_) {
      const auto stem = replay.stems().find(slot);
      stem == replay.stems().end() ? pad(file, count) : file.append(part(stem->second));
    }
    written_ += count;
  }

  void finish() {
    if (flags_.from > 0 && !begun())
      throw Error(fmt::format("the journal ends at {:.2f} s, before --from {}", seconds(), flags_.from));
    mix_.finish();
    for (auto& [slot, file] : stems_) file.finish();
  }

 private:
  void open_stem(const std::string& slot) {
    std::string label = slot.substr(0, 100);
    std::ranges::replace_if(label, [](unsigned char c) { return c == '/' || c < ' '; }, '_');
    while (!labels_.insert(label).second) label += '_';
    std::filesystem::path path = flags_.output;
    audio::FileFormat format = format_;
    format.name = path.replace_filename(path.stem().string() + "-" + label + path.extension().string());
    pad(stems_.try_emplace(slot, format).first->second, written_);
  }

  static void pad(audio::RenderFile& file, std::int64_t frames) {
    static constexpr std::array<float, engine::kMaxBlock> kSilence{};
    for (; frames > 0; frames -= engine::kMaxBlock)
      file.append(
          {kSilence.data(), 0, 1, static_cast<int>(std::min<std::int64_t>(frames, engine::kMaxBlock))});
  }

  const ReplayFlags& flags_;
  audio::FileFormat format_;
  std::int64_t begin_;
  std::int64_t end_;
  std::int64_t frame_ = 0;
  std::int64_t written_ = 0;
  audio::RenderFile mix_;
  std::map<std::string, audio::RenderFile> stems_;
  std::set<std::string> labels_;
};

void object(const ReplayFlags& flags, const Replay& replay, double seconds) {
  const std::string finding =
      fmt::format("from {:.2f} s the replay is not what was played: {}", seconds, replay.suspicion());
  if (!flags.inexact) throw Error(finding + ". To render it all the same, add --inexact");
  fmt::print(stderr, "runnel: warning: {}\n", finding);
}

}  // namespace

int render_journal_command(Arguments arguments) {
  const ReplayFlags flags = parse(arguments);
  std::error_code no_such_file;
  if (std::filesystem::equivalent(flags.journal, flags.output, no_such_file))
    throw Error("-o names the journal itself");
  std::optional<Takes> takes;
  ProgressBar progress(std::nullopt);
  for (const JournalRun& run : read_journal(flags.journal)) {
    Replay replay(run, flags.journal, flags.media, flags.stems);
    if (!takes) takes.emplace(flags, replay);
    takes->admit(replay);
    double checked = takes->seconds();
    bool objected = false;
    replay.play({.block = [&](int frames) { takes->append(replay, frames); },
                 .stretch =
                     [&](bool same) {
                       if (!same && takes->begun() && !std::exchange(objected, true))
                         object(flags, replay, checked);
                       progress.show(checked = takes->seconds());
                       return !takes->full();
                     }});
    if (takes->full()) break;
  }
  takes->finish();
  return 0;
}

}  // namespace runnel::control
