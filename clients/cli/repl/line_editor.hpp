#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace runnel::cli {

/// Reads lines from standard input: on a terminal with libedit's editing, history and completion.
class LineEditor {
 public:
  struct Hooks {
    /// Waits a while, or until input can be read. It may call `print`, and may throw.
    std::function<void()> idle;
    /// The words that a beginning can be completed to, sorted.
    std::function<std::vector<std::string>(const std::string& beginning)> completions;
    /// What to show for a Tab with no word to complete, given the line up to the cursor.
    std::function<std::string(const std::string& line)> hint;
  };

  explicit LineEditor(Hooks hooks);
  ~LineEditor();

  bool is_interactive() const { return terminal_ != nullptr; }

  /// Without its newline; nothing at the end of input. Throws Interrupted, or what `idle` throws.
  std::optional<std::string> read(const std::string& prompt);

  /// Adds to the history, which lasts from run to run.
  void remember(const std::string& entry);

  /// Runs `write`, whose lines appear above the one being edited.
  void print(const std::function<void()>& write);

 private:
  class Terminal;

  std::optional<char> next_byte() const;

  Hooks hooks_;
  std::unique_ptr<Terminal> terminal_;
};

}  // namespace runnel::cli
