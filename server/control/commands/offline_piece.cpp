#include "server/control/commands/offline_piece.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <csignal>

#include "server/audience/simulated_crowd.hpp"
#include "server/control/commands/commands.hpp"
#include "server/control/log.hpp"
#include "shared/encoding.hpp"
#include "shared/excerpt.hpp"
#include "shared/piece_flags.hpp"

namespace runnel::control {
namespace {

std::atomic<Piece*> interruptible{nullptr};

/// It outlives its piece, for the fault that ends the command.
struct {
  std::string name;
  std::string bytes;
} latest;

/// The first signal lets the command tidy up; a second one ends it at once.
void cancel_on_signal(Piece& piece) {
  interruptible = &piece;
  struct sigaction action{};
  action.sa_handler = [](int /*signal*/) {
    if (Piece* running = interruptible) running->cancel();
  };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

}  // namespace

std::string with_excerpt(const Error& error) {
  if (error.place().source != latest.name || error.place().line == 0) return with_place(error);
  try {
    return with_place(error) + excerpt(decode_text(latest.bytes, latest.name), error.place());
  } catch (const Error&) {
    return with_place(error);  // the fault is that it is not text
  }
}

OfflinePiece::~OfflinePiece() { interruptible = nullptr; }

void OfflinePiece::parse(CommandLine& line, Arguments arguments) {
  add_piece_flags(line, path_, text_);
  line.number("--rate HZ", options_.rate, kLowestRate, kHighestRate, "Sample rate");
  line.seed(seed_, "Decides all chance (default 0)");
  line.texts("--media DIR", options_.media, "A folder of sounds and imports, besides the piece's own");
  line.texts("--feed NAME=FILE", feeds_, "Fill (feed \"NAME\") from a file or pipe with one push a line");
  line.number("--crowd N", crowd_size_, 0, 1e4,
              "Simulated members, who play the controls of an audience piece");
  line.text("--recorded FILE", options_.world.recording,
            "Lines of JSON that stand in for network and MIDI inputs");
  add_host_flag(line, options_.world);
  add_limit_flags(line, options_.limits);
  line.parse(arguments);
  check_piece_flags(line, path_, text_);
}

Piece& OfflinePiece::compile() {
  std::string source = path_.empty() ? text_ : read_source(path_, options_.limits.source_bytes);
  const bool from_file = !path_.empty() && path_ != "-";
  const std::string name = from_file ? path_ : path_.empty() ? "<expr>" : "<stdin>";
  latest = {name, std::move(source)};
  auto tree =
      std::make_shared<protocol::Tree>(protocol::read_piece(latest.bytes, name, options_.limits.tree));

  const std::filesystem::path folder = from_file ? std::filesystem::path(path_).parent_path() : "";
  options_.media.insert(options_.media.begin(), folder.empty() ? "." : folder);
  if (crowd_size_ > 0) {
    crowd_ = std::make_shared<audience::SimulatedCrowd>(crowd_size_, options_.rate, seed_.value_or(0));
    options_.room = &crowd_->room();
  }
  piece_.compile(workshop_.emplace(options_), std::move(tree), {}, seed_.value_or(0));
  for (const std::string& feed : feeds_) workshop_->feeds().attach_file(feed);
  cancel_on_signal(piece_);
  return piece_;
}

void OfflinePiece::advance_crowd(std::int64_t frame) {
  if (crowd_) crowd_->advance(frame);
}

void OfflinePiece::print_notices() {
  using Kind = engine::Notice::Kind;
  if (piece_.cancelled()) throw Error("interrupted");
  workshop_->feeds().check_files();
  while (piece_.performance->take_notice(notice_)) {
    if (notice_.kind == Kind::kSlotFault) throw piece_.explain(notice_);
    faulted_ = faulted_ || notice_.kind == Kind::kVoiceFault;
    const char* clear_progress = isatty(STDERR_FILENO) != 0 ? "\r\033[K" : "";
    if (notice_.kind == Kind::kMessage) {
      fmt::print(stderr, "{}{}\n", clear_progress, notice_.text());
    } else {
      fmt::print(stderr, "{}runnel: {}{}\n", clear_progress,
                 notice_.kind == Kind::kWarning ? "warning: " : "", with_excerpt(piece_.explain(notice_)));
    }
  }
}

}  // namespace runnel::control
