#include "server/control/scores/rehearsal.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cmath>
#include <cstring>

#include "server/control/scores/note_taker.hpp"
#include "server/dsp/denormals.hpp"

namespace runnel::control {
namespace {

constexpr double kLongestSeconds = 1e6;
constexpr std::size_t kMostSamples = std::size_t{1} << 27U;

void append(Channels& channels, const engine::Rendered& block) {
  const std::size_t frames = channels[0].size();
  const auto width = std::max<std::size_t>(channels.size(), block.channels);
  if ((frames + block.frames) * width > kMostSamples)
    throw Error("this is too much sound to draw; choose a part of it with --seconds");
  // Mono stands for every channel, before and after the piece widens.
  if (width > channels.size())
    channels.resize(width, channels.size() == 1 ? std::vector(channels[0]) : std::vector<float>(frames));
  for (int c = 0; c < std::ssize(channels); ++c) {
    channels[c].resize(frames + block.frames);
    if (block.channels > 1 && c >= block.channels) continue;
    const std::ptrdiff_t first = block.channels == 1 ? 0 : std::ptrdiff_t{c} * block.stride;
    std::copy_n(block.samples + first, block.frames, channels[c].data() + frames);
  }
}

}  // namespace

void Rehearsal::add_flags(CommandLine& line) {
  line.number("--seconds SECONDS", wanted_seconds_, 0, kLongestSeconds,
              "How much of the piece (default: until it ends)");
  line.number("--max-seconds SECONDS", most_seconds_, 0, kLongestSeconds,
              "Without --seconds, a longer piece counts as endless");
  line.number("--cps CYCLES", tempo_.cycles_per_second, 1e-4, 1e3, "Tempo of patterns, in cycles a second");
}

void Rehearsal::play(OfflinePiece& offline, Keeps keeps, std::optional<double> glimpse) {
  const dsp::FlushDenormals flush;
  NoteTaker taker;
  offline.options().log_notes = keeps != Keeps::kSound;
  Piece& piece = offline.compile();
  piece.prepare("audition");
  offline.print_notices();
  std::optional<double> limit = wanted_seconds_;
  if (!limit && piece.performance->endless()) {
    if (!glimpse) throw Error("this piece never ends; give --seconds, or cut it with `take`");
    fmt::print(stderr, "runnel: this piece never ends, so these are its first {} seconds\n", *glimpse);
    limit = glimpse;
  }

  const double rate = offline.options().rate;
  const std::int64_t last = limit ? std::llround(*limit * rate) : std::llround(most_seconds_ * rate) + 1;
  engine::Moment moment{.tempo = tempo_};
  for (bool ended = false; !ended && moment.frame < last;) {
    const auto frames = static_cast<int>(std::min<std::int64_t>(engine::kMaxBlock, last - moment.frame));
    const engine::Rendered block = piece.performance->render(moment, frames);
    offline.print_notices();
    if (keeps != Keeps::kNotes && taker.empty()) append(channels, block);
    moment.frame += block.frames;
    offline.advance_crowd(moment.frame);
    ended = block.frames < frames;
  }
  if (!limit && moment.frame == last) {
    throw Error(
        fmt::format("this piece had not ended after {} seconds, and may be endless; give --seconds, or "
                    "raise --max-seconds",
                    most_seconds_));
  }
  seconds = static_cast<double>(moment.frame) / rate;
  notes = taker.take(limit.value_or(most_seconds_));
}

void write_output(const std::string& path, std::string_view bytes) {
  FILE* file = path == "-" ? stdout : std::fopen(path.c_str(), "wbe");
  bool written = file != nullptr && std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
  if (file != nullptr) written = (file == stdout ? std::fflush(file) : std::fclose(file)) == 0 && written;
  if (!written) throw Error(fmt::format("cannot write \"{}\": {}", path, std::strerror(errno)));
}

}  // namespace runnel::control
