#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "protocol/inspection.hpp"
#include "server/control/commands/commands.hpp"
#include "server/control/commands/offline_piece.hpp"
#include "server/control/inspection/live_tree.hpp"
#include "server/dsp/denormals.hpp"

namespace runnel::control {
namespace {

/// Renders and discards up to `frames`, and says how many there were.
std::int64_t play_through(OfflinePiece& offline, Piece& piece, engine::Moment moment, std::int64_t frames,
                          int block) {
  const dsp::FlushDenormals flush;
  for (bool ended = false; !ended && moment.frame < frames;) {
    const int wanted = static_cast<int>(std::min<std::int64_t>(block, frames - moment.frame));
    const int got = piece.performance->render(moment, wanted).frames;
    offline.print_notices();
    moment.frame += got;
    ended = got < wanted;
  }
  return moment.frame;
}

}  // namespace

int profile_command(Arguments arguments) {
  CommandLine line("runnel profile",
                   "Shows where a piece's time goes and what is vectorised, without a daemon.",
                   "Example: runnel profile -e '(lowpass 800 (saw 110))' --seconds 2");
  double seconds = 10;
  int block = 512;
  bool as_json = false;
  engine::Moment moment;
  line.number("--seconds SECONDS", seconds, 0.001, 1e9, "How much of the piece to play");
  line.number("--block FRAMES", block, 1, engine::kMaxBlock, "Frames pulled at once");
  line.number("--cps CYCLES", moment.tempo.cycles_per_second, 1e-4, 1e3, "Tempo, in cycles a second");
  line.toggle("--json", as_json, "Print the tree as JSON");
  OfflinePiece offline;
  offline.parse(line, arguments);

  Piece& piece = offline.compile();
  piece.prepare();
  const auto probe = std::make_unique<engine::Probe>();
  piece.performance->watch(probe.get());
  const double rate = offline.options().rate;
  const double played =
      static_cast<double>(play_through(offline, piece, moment, std::llround(seconds * rate), block)) / rate;

  const double load = played > 0 ? seconds_spent(*probe) / played : 0;
  const nlohmann::json tree = live_tree(*probe, piece.program());
  if (as_json) {
    fmt::print("{}\n", nlohmann::json{{"seconds", played}, {"load", load}, {"tree", tree}}.dump(
                           -1, ' ', false, nlohmann::json::error_handler_t::replace));
  } else {
    fmt::print("   cpu  {:.3g} seconds of sound took {:.2g}% of real time, measuring included{}\n", played,
               100 * load, protocol::write_inspection(tree));
  }
  return offline.faulted() ? 1 : 0;
}

}  // namespace runnel::control
