#pragma once

#include <functional>
#include <mutex>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "server/audio/ticker.hpp"

namespace runnel::control {

inline constexpr int kJournalVersion = 1;

/// What one run of the daemon wrote. The first record is its header.
struct JournalRun {
  std::size_t first_line = 1;
  std::vector<nlohmann::json> records;
};

/// A last line that was cut short is left out. Throws Error, with the line.
std::vector<JournalRun> read_journal(const std::string& path);

/// Appends records, one a line, from a thread of its own. Any thread may use it.
class JournalFile {
 public:
  /// Unless it is to be `continued`, a journal that is already there is moved aside. Throws Error.
  JournalFile(std::string path, bool continued);
  ~JournalFile();
  JournalFile(const JournalFile&) = delete;
  JournalFile& operator=(const JournalFile&) = delete;

  /// `make` is called later, on the file's thread.
  void add_later(std::function<nlohmann::json()> make);
  void add(nlohmann::json record);

  /// Once: why writing has stopped.
  std::optional<std::string> take_problem();

 private:
  void open_alone();
  std::string move_aside();
  void start_afresh();
  void make_ready_to_append();
  void write_waiting();

  std::string path_;
  int descriptor_ = -1;
  bool broken_ = false;

  std::mutex mutex_;
  std::vector<std::function<nlohmann::json()>> waiting_;
  std::optional<std::string> problem_;
  std::optional<audio::Ticker> ticker_;
};

}  // namespace runnel::control
