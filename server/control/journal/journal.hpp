#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "server/audio/logbook.hpp"
#include "server/control/journal/file.hpp"
#include "server/control/journal/secrets.hpp"
#include "server/control/library.hpp"
#include "server/engine/paged_queue.hpp"
#include "server/engine/room.hpp"
#include "server/engine/stage/command.hpp"

namespace runnel::control {

struct Daemon;
struct LoadedSound;
struct Play;

/// Writes down all that decides the daemon's sound. A mark is written only after everything that the sound
/// up to its frame depends on, so a journal that is cut off anywhere replays up to its last mark.
/// The control thread owns it.
class Journal {
 public:
  /// Before the device starts. Throws Error.
  Journal(Daemon& daemon, const std::string& path, bool continued);

  void name_control(const engine::Controls::Cell* cell, const std::string& name) { controls_[cell] = name; }

  /// Any thread: the memory that all tapes share.
  const std::shared_ptr<engine::QueuePages>& tape_pages() const { return tape_pages_; }

  /// After each commit.
  void committed(std::span<const engine::Command> commands);

  /// For each report, before it is acted on.
  void follow(const engine::Report& report);

  /// Around each round of reports. The second gives the reason, once, if the journal has stopped.
  void before_reports();
  std::optional<std::string> after_reports();

  /// All that was to be brought back from an earlier run has been.
  void resumed() { file_.add({{"type", "resumed"}}); }

  /// Once the device has stopped.
  void finish();

 private:
  void write_play(const Play& play);
  void write_library(const Library& library);
  void write_tape(const Play& play);
  void write_sources(const Play& play);
  std::string write_samples(const audio::SoundPointer& sound);
  nlohmann::json describe(const LoadedSound& loaded);

  Daemon& daemon_;
  const std::shared_ptr<engine::QueuePages> tape_pages_;
  SecretKeeper secrets_;  // the file's thread uses it
  JournalFile file_;
  audio::Logbook logbook_;
  engine::Queue<engine::RoomEvent> audience_;
  std::vector<audio::Mark> marks_;   // taken, and not yet written
  std::deque<nlohmann::json> sent_;  // commands that the audio thread has yet to take
  Library library_;                  // as the records so far leave it
  std::set<std::uint64_t> samples_;  // the hashes of those written
  std::set<std::uint64_t> lacking_;  // plays on stage whose tapes have overflowed
  std::map<const engine::Controls::Cell*, std::string> controls_;
};

}  // namespace runnel::control
