#include "clients/cli/repl/repl.hpp"

#include <poll.h>
#include <unistd.h>

#include <csignal>

#include "clients/cli/repl/interpreter.hpp"
#include "clients/cli/repl/line_editor.hpp"
#include "clients/cli/signals.hpp"
#include "clients/cli/terminal.hpp"
#include "clients/cli/views.hpp"

namespace runnel::cli {
namespace {

constexpr std::chrono::milliseconds kTurn{200};

class Repl {
 public:
  Repl(Session& session, Sources& sources) : session_(session), sources_(sources) {}

  bool run() {
    if (editor_.is_interactive())
      say("Try :play (* 0.2 (sine 440)), then :stop. :help says more, and Ctrl-D leaves.");
    try {
      while (true) take_turn();
    } catch (const Interpreter::Quit&) {
      return editor_.is_interactive() || !failed_;
    }
  }

 private:
  void take_turn() {
    try {
      interpreter_.run(read_entry());
      while (session_.is_connected() && show_news({})) continue;
    } catch (const Error& error) {
      fail(sources_.explain(error));
    } catch (const ConnectionError& error) {
      fail(error.what());
    } catch (const Interrupted& interruption) {
      if (interruption.signal != SIGINT || !editor_.is_interactive()) throw Interpreter::Quit{};
    }
  }

  void fail(const std::string& message) {
    complain(message);
    failed_ = true;
  }

  Source read_entry() {
    typed_.clear();
    for (Entry entry(""); typed_.empty() || !entry.is_complete(); entry = Entry(typed_)) {
      const std::optional<std::string> line =
          editor_.read(typed_.empty() ? "runnel> " : "   ...  " + std::string(2 * entry.depth(), ' '));
      if (!line && typed_.empty()) throw Interpreter::Quit{};
      if (!line) break;
      typed_ += *line + "\n";
    }
    typed_.pop_back();
    if (typed_.find_first_not_of(' ') != std::string::npos) editor_.remember(Entry(typed_).on_one_line());
    return sources_.keep("<entry " + std::to_string(++entries_) + ">", typed_);
  }

  /// Whether there was any.
  bool show_news(std::chrono::milliseconds patience) {
    const auto news = session_.next_notification(patience, STDIN_FILENO);
    const std::string text = news ? describe_notification(*news, sources_) : "";
    if (!text.empty()) editor_.print([&] { complain(text); });
    return news.has_value();
  }

  void idle() {
    if (!session_.is_connected()) {
      check_signals();
      pollfd input{STDIN_FILENO, POLLIN, 0};
      poll(&input, 1, static_cast<int>(kTurn.count()));
      return;
    }
    try {
      show_news(kTurn);
    } catch (const ConnectionError& error) {
      editor_.print([&] { fail(error.what() + std::string("; the next entry will connect again")); });
    }
  }

  Session& session_;
  Sources& sources_;
  Interpreter interpreter_{session_, sources_};
  LineEditor editor_{{
      .idle = [this] { idle(); },
      .completions =
          [this](const std::string& start) { return interpreter_.vocabulary().completions(start); },
      .hint =
          [this](const std::string& line) {
            return interpreter_.vocabulary().signature(Entry(typed_ + line).open_call());
          },
  }};
  std::string typed_;  // the lines of the entry so far
  int entries_ = 0;
  bool failed_ = false;
};

}  // namespace

bool run_repl(Session& session, Sources& sources) { return Repl(session, sources).run(); }

}  // namespace runnel::cli
