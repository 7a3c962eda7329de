#include <csignal>
#include <thread>

#include "clients/cli/commands/commands.hpp"
#include "clients/cli/commands/flags.hpp"
#include "clients/cli/companions.hpp"
#include "clients/cli/file_watch.hpp"
#include "clients/cli/signals.hpp"
#include "clients/cli/terminal.hpp"
#include "clients/cli/views.hpp"

namespace runnel::cli {
namespace {

constexpr std::chrono::milliseconds kTurn{25};
/// Long enough for the last blocks to leave a sound card's buffers.
constexpr std::chrono::milliseconds kTimeToDrain{150};

class Player {
 public:
  explicit Player(const Invocation& run);
  void run();

 private:
  void play();
  void play_or_complain();
  void follow();
  void attend(const Session::Notification& news);
  void fade_out();

  Sources& sources_;
  PieceArgument piece_;
  Session session_;
  FileWatch files_;
  Companions companions_{session_, sources_, files_};

  std::string slot_ = "main";
  bool watch_ = false;
  bool wait_ = false;
  std::optional<double> fade_;
  std::optional<double> quantize_;
  std::optional<std::int64_t> at_;
  std::optional<std::uint64_t> seed_;

  Json playing_;  // the id of the latest play, until it has ended
  bool faulted_ = false;
};

Player::Player(const Invocation& run) : sources_(run.sources), piece_(run.line), session_(run.line) {
  CommandLine& line = run.line;
  line.text("--slot NAME", slot_, "Slots sound together, each with one piece");
  line.toggle("-w,--watch", watch_, "Stay, and swap in the piece each time it is saved");
  line.toggle("--wait", wait_, "Stay until the piece ends, showing its faults");
  add_fade_flag(line, fade_);
  line.number("--quantize CYCLES", quantize_, 0, 1e6, "Start on the next multiple of this many cycles");
  add_at_flag(line, at_);
  line.seed(seed_, "Decides all chance (default: a fresh one, which is printed)");
  session_.allow_private_daemon();
  line.parse(run.arguments);
  piece_.check();
  if (watch_ && !piece_.is_file()) line.reject("--watch needs a file");
  session_.allow_folder(piece_.folder());
}

void Player::run() {
  if (watch_) {
    read_file(piece_.path());  // a broken piece is worth watching, but a mistyped name is not
    files_.add(piece_.path());
    session_.subscribe();
    play_or_complain();
    complain("watching " + piece_.path() + "; Ctrl-C stops it");
  } else {
    play();
  }
  if (!watch_ && !wait_ && !session_.is_private()) return;

  try {
    follow();
  } catch (const Interrupted& interruption) {
    // Ctrl-C asks for silence. A terminal that is closed or a client that is killed must not stop a show.
    if (interruption.signal == SIGINT || session_.is_private()) fade_out();
    faulted_ = false;
  }
  if (session_.is_private()) std::this_thread::sleep_for(kTimeToDrain);
  if (faulted_) throw Exit{1};
}

void Player::play() {
  const Source source = piece_.load(sources_);
  session_.subscribe();
  catch_signals();
  companions_.send_for(source);
  Params params;
  params.with("slot", slot_)
      .with("fade", fade_)
      .with("quantize", quantize_)
      .with("at", at_)
      .with("seed", seed_);
  Json request = params.json();
  request.update({{"text", source.text}, {"source", source.name}});
  const Json started = session_.call("play", request);
  playing_ = started.at("id");
  at_.reset();
  say(describe_play(started));
}

void Player::play_or_complain() {
  try {
    play();
  } catch (const Error& error) {
    complain(sources_.explain(error));
  }
}

void Player::follow() {
  catch_signals();
  while (watch_ || !playing_.is_null()) {
    if (const auto news = session_.next_notification(kTurn)) attend(*news);
    if (watch_ && files_.saved()) play_or_complain();
  }
}

void Player::attend(const Session::Notification& news) {
  if (news.params.contains("id") && news.params["id"] != playing_) return;
  if (news.method == "fault") faulted_ = true;
  if (news.method == "ended") playing_ = nullptr;
  const std::string text = describe_notification(news, sources_);
  if (!text.empty()) complain(text);
}

void Player::fade_out() {
  session_.call("status");  // so that news of another client taking the slot has arrived
  while (const auto news = session_.next_notification({})) attend(*news);
  if (playing_.is_null()) return;
  session_.call("stop", {{"slot", slot_}});
  while (!playing_.is_null()) {
    const auto news = session_.next_notification(kTurn);
    if (news && news->method == "ended" && news->params.at("id") == playing_) playing_ = nullptr;
  }
}

}  // namespace

void play_command(const Invocation& run) { Player(run).run(); }

}  // namespace runnel::cli
