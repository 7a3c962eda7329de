#include "clients/cli/repl/line_editor.hpp"

#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <clocale>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "clients/cli/repl/libedit.hpp"
#include "clients/cli/signals.hpp"
#include "clients/cli/terminal.hpp"
#include "shared/encoding.hpp"

namespace runnel::cli {
namespace {

constexpr int kEntriesRemembered = 2000;
constexpr std::size_t kLongestCharacter = 4;

volatile std::sig_atomic_t resumed = 0;

bool input_is_waiting() {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  return poll(&input, 1, 0) > 0;
}

/// Empty when there is nowhere to keep it.
std::string history_file() {
  // NOLINTBEGIN(concurrency-mt-unsafe): runnel has one thread
  const char* state = std::getenv("XDG_STATE_HOME");
  const char* home = std::getenv("HOME");
  // NOLINTEND(concurrency-mt-unsafe)
  const bool has_state = state != nullptr && *state != '\0';
  if (!has_state && home == nullptr) return "";
  const std::string folder = (has_state ? state : home + std::string("/.local/state")) + "/runnel";
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  return error ? "" : folder + "/history";
}

}  // namespace

class LineEditor::Terminal {
 public:
  explicit Terminal(LineEditor& owner) : owner_(owner) {
    std::setlocale(LC_CTYPE, "C.UTF-8");  // NOLINT(concurrency-mt-unsafe): pieces are UTF-8 in any locale
    editor_ = libedit_.init("runnel", stdin, stdout, stderr);
    libedit_.set(editor_, EL_EDITOR, "emacs");
    libedit_.set(editor_, EL_SIGNAL, 1);
    std::signal(SIGCONT, [](int /*signal*/) { resumed = 1; });
    libedit_.set(editor_, EL_HIST, libedit_.use_history, history_);
    current = this;
    libedit_.set(editor_, EL_PROMPT, +[](EditLine*) { return current->prompt_.c_str(); });
    libedit_.set(editor_, EL_GETCFN, +[](EditLine*, wchar_t* key) { return current->read_key(*key); });
    libedit_.set(
        editor_, EL_ADDFN, "complete", "Complete a name",
        +[](EditLine*, int) { return current->complete(); });
    libedit_.set(editor_, EL_BIND, "^I", "complete", nullptr);
    libedit_.set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    libedit_.set(editor_, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
    libedit_.set(editor_, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
    libedit_.source(editor_, nullptr);
    use_history(H_SETSIZE, kEntriesRemembered);
    use_history(H_SETUNIQUE, 1);
    use_history(H_LOAD, history_file_.c_str());
  }
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal() {
    libedit_.end(editor_);
    libedit_.end_history(history_);
  }

  std::optional<std::string> read(const std::string& prompt) {
    prompt_ = prompt;
    int count = 0;
    editing_ = true;
    // Or else a key typed just after the prompt would still be handled by the terminal.
    libedit_.set(editor_, EL_PREP_TERM, 1);
    const char* line = libedit_.gets(editor_, &count);
    editing_ = false;
    if (thrown_ || line == nullptr) say("");
    if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
    if (line == nullptr) return std::nullopt;
    const std::string text = line;
    return text.substr(0, text.find_last_not_of('\n') + 1);
  }

  void remember(const std::string& entry) {
    use_history(H_ENTER, entry.c_str());
    use_history(H_SAVE, history_file_.c_str());
  }

  void print(const std::function<void()>& write) {
    if (editing_) erase_line();
    write();
    if (editing_) libedit_.set(editor_, EL_REFRESH);
  }

 private:
  static inline Terminal* current = nullptr;  // for libedit's callbacks

  template <typename Argument>
  void use_history(int operation, Argument argument) {
    HistEvent event{};
    libedit_.use_history(history_, &event, operation, argument);
  }

  std::string before_cursor() const {
    const LineInfo* line = libedit_.line(editor_);
    return {line->buffer, line->cursor};
  }

  void erase_line() const {
    winsize size{};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    const std::string typed = prompt_ + before_cursor();
    const int columns = place_in(typed, typed.size(), "").column - 1;
    for (int row = size.ws_col == 0 ? 0 : columns / size.ws_col; row > 0; --row) std::fputs("\033[A", stdout);
    std::fputs("\r\033[J", stdout);
    std::fflush(stdout);
  }

  /// No exception may pass through libedit, so one ends the line and is thrown again afterwards.
  int read_key(wchar_t& key) {
    try {
      for (std::string bytes; const std::optional<char> byte = owner_.next_byte();) {
        bytes += *byte;
        const Character character = first_character(bytes);
        key = static_cast<wchar_t>(character.code);
        if (character.size > 0) return 1;
        if (bytes.size() == kLongestCharacter) bytes.clear();
      }
    } catch (...) {
      thrown_ = std::current_exception();
    }
    return 0;
  }

  unsigned char complete() {
    // A Tab with more input right behind it is the indentation of pasted text.
    const std::string line = before_cursor();
    const std::string beginning = line.substr(line.find_last_of(" ([{\"") + 1);
    if (beginning.empty() && input_is_waiting()) {
      libedit_.insert(editor_, " ");
      return CC_REFRESH;
    }
    if (beginning.empty()) return show(owner_.hooks_.hint(line));

    const std::vector<std::string> words = owner_.hooks_.completions(beginning);
    if (words.empty()) return CC_ERROR;
    const std::string common(words.front().begin(), std::ranges::mismatch(words.front(), words.back()).in1);
    const std::string rest = common.substr(beginning.size()) + (words.size() == 1 ? " " : "");
    if (!rest.empty()) return libedit_.insert(editor_, rest.c_str()) == 0 ? CC_REFRESH : CC_ERROR;
    return show(wrapped(words, ""));
  }

  unsigned char show(const std::string& text) const {
    if (text.empty()) return CC_ERROR;
    erase_line();
    say(text);
    return CC_REDISPLAY;
  }

  LineEditor& owner_;
  Libedit libedit_;
  EditLine* editor_ = nullptr;
  History* history_ = libedit_.new_history();
  std::string history_file_ = history_file();
  std::string prompt_;
  bool editing_ = false;
  std::exception_ptr thrown_;
};

LineEditor::LineEditor(Hooks hooks) : hooks_(std::move(hooks)) {
  if (isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0) terminal_ = std::make_unique<Terminal>(*this);
}

LineEditor::~LineEditor() = default;

std::optional<char> LineEditor::next_byte() const {
  while (!input_is_waiting()) {
    hooks_.idle();
    if (resumed == 0) continue;
    resumed = 0;
    terminal_->print([] {});  // the shell has written over the line since Ctrl-Z
  }
  check_signals();
  char byte = 0;
  return ::read(STDIN_FILENO, &byte, 1) == 1 ? std::optional(byte) : std::nullopt;
}

std::optional<std::string> LineEditor::read(const std::string& prompt) {
  if (terminal_) return terminal_->read(prompt);
  std::string line;
  while (const std::optional<char> byte = next_byte()) {
    if (*byte == '\n') return line;
    line += *byte;
  }
  return line.empty() ? std::nullopt : std::optional(line);
}

void LineEditor::remember(const std::string& entry) {
  if (terminal_) terminal_->remember(entry);
}

void LineEditor::print(const std::function<void()>& write) { terminal_ ? terminal_->print(write) : write(); }

}  // namespace runnel::cli
