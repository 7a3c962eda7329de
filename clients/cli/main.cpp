#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

#include "clients/cli/commands/commands.hpp"
#include "clients/cli/hand_over.hpp"
#include "clients/cli/signals.hpp"
#include "clients/cli/terminal.hpp"
#include "shared/nearest_name.hpp"

namespace runnel::cli {
namespace {

struct Command {
  std::string_view name;
  std::string_view summary;
  void (*run)(const Invocation&) = nullptr;  // null for those that runneld carries out
};

constexpr std::array kCommands{
    Command{"play", "Play a piece, in place of what its slot was playing", play_command},
    Command{"repl", "Try expressions, define them and play them, line by line", repl_command},
    Command{"stop", "Fade out one slot, or all", stop_command},
    Command{"panic", "Stop all sound at once, and all that waits for its time", panic_command},
    Command{"set", "Set a control", set_command},
    Command{"volume", "Show or set the master volume", volume_command},
    Command{"tempo", "Show or set the tempo of patterns", tempo_command},
    Command{"def", "Give a name to an expression, for later pieces", def_command},
    Command{"upload", "Send a sound file, for later pieces", upload_command},
    Command{"record", "Start or stop recording what the daemon plays", record_command},
    Command{"status", "Show what is playing, and the load", status_command},
    Command{"inspect", "Show the tree that a slot is playing, and where its time goes", inspect_command},
    Command{"audience", "List the members of the audience, or mute or remove one", audience_command},
    Command{"crowd", "Simulate an audience of phones, for rehearsal", crowd_command},
    Command{"render", "Render a piece to a sound file, without a daemon"},
    Command{"eval", "Print the value of a piece as JSON, without a daemon"},
    Command{"plot", "Draw a piece, without a daemon"},
    Command{"export", "Write a piece in another format, without a daemon"},
    Command{"profile", "Measure where a piece's time goes, without a daemon"},
    Command{"devices", "List the sound devices"},
    Command{"describe", "Print every operation's declaration as JSON"},
};

const Command* find_command(std::string_view name) {
  const auto* found = std::ranges::find(kCommands, name, &Command::name);
  return found == kCommands.end() ? nullptr : found;
}

/// The manual page and the shell completions read this listing.
std::string overview() {
  constexpr std::size_t kNameWidth = 10;
  std::string text =
      "Plays, renders and controls pieces for the Runnel audio server.\nUsage: runnel COMMAND "
      "[ARGUMENTS]\n\nCommands:\n";
  for (const Command& command : kCommands) {
    text.append("  ").append(command.name).append(kNameWidth - command.name.size(), ' ');
    text.append(command.summary).append("\n");
  }
  return text + "\nEach takes --help. Try: runnel play -e '(* 0.2 (sine 440) (line 1 0 2))'";
}

[[noreturn]] void answer_without_command(Arguments arguments) {
  if (arguments.empty()) {
    std::fputs((overview() + "\n").c_str(), stderr);
    throw Exit{2};
  }
  const std::string word = arguments[0];
  if (word == "--help" || word == "-h" || word == "help") {
    say(overview());
    throw Exit{0};
  }
  CommandLine line("runnel", "");
  if (word == "--version") line.parse(arguments);
  if (word.starts_with('-')) line.reject("expected a command before \"" + word + "\"");
  std::vector<std::string_view> names(kCommands.size());
  std::ranges::transform(kCommands, names.begin(), &Command::name);
  const bool is_piece = word.ends_with(".rnl") || word.ends_with(".json");
  std::string advice = is_piece ? "; put \"play\" before it" : did_you_mean(word, names);
  if (advice.empty() && arguments.size() == 2 && arguments[1] == std::string_view("--help"))
    advice = "; for help on an operation, enter :help " + word + " in `runnel repl`";
  line.reject("there is no command \"" + word + "\"" + advice);
}

/// `words` is main's argv, without its last null.
void run(std::span<char*> words, Sources& sources) {
  std::string help = "--help";
  if (words.size() == 3 && words[1] == std::string_view("help"))
    words[1] = std::exchange(words[2], help.data());

  const Arguments arguments = words.subspan(1);
  const Command* command = arguments.empty() ? nullptr : find_command(arguments[0]);
  if (command == nullptr) answer_without_command(arguments);
  if (command->run == nullptr) hand_over(words.data());

  CommandLine line("runnel " + std::string(command->name), std::string(command->summary) + ".");
  command->run({line, arguments.subspan(1), sources});
  if (std::ferror(stdout) != 0) throw Error("cannot write to standard output");
}

}  // namespace
}  // namespace runnel::cli

int main(int count, char** words) {
  namespace cli = runnel::cli;
  cli::Sources sources;
  try {
    cli::run({words, words + count}, sources);
    return 0;
  } catch (const runnel::Exit& exit) {
    return exit.status;
  } catch (const cli::Interrupted&) {
    cli::complain("interrupted");
  } catch (const runnel::Error& error) {
    cli::complain(sources.explain(error));
  } catch (const std::exception& error) {
    cli::complain(error.what());
  }
  return 1;
}
