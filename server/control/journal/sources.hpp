#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "server/control/library.hpp"
#include "server/control/sound_bank.hpp"
#include "server/engine/tape.hpp"

namespace runnel::control {

/// Everything that one play was made from. Under a journal it is filled as the piece asks for things; in a
/// replay it is full from the start, and the piece is given nothing else.
struct Sources {
  using Imports = std::map<std::pair<std::string, std::string>, language::TreePointer>;  // by importer, name
  using Sounds = std::map<std::string, std::vector<LoadedSound>, std::less<>>;
  using Files = std::map<std::string, MediaFile>;  // MIDI files and SoundFonts, by the name that it gave

  explicit Sources(std::shared_ptr<engine::QueuePages> pages) : tape(std::move(pages)) {}
  explicit Sources(std::vector<engine::Tape::Word> recorded) : tape(std::move(recorded)) {}

  bool replaying() const { return tape.replaying(); }

  engine::Tape tape;
  language::TreePointer tree;
  Library library;
  Imports imports;

  std::mutex media_mutex;  // workers add, and the control thread takes away what it has written down
  Sounds sounds;
  Files files;

  /// In a replay: is told why a file could not be used.
  std::function<void(std::string_view)> trouble;
};

}  // namespace runnel::control
