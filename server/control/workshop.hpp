#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "server/control/feeds.hpp"
#include "server/control/library.hpp"
#include "server/control/limits.hpp"
#include "server/control/media_folders.hpp"
#include "server/control/sound_cache.hpp"
#include "server/engine/controls.hpp"
#include "server/engine/pool.hpp"
#include "server/engine/sent_note.hpp"
#include "server/world/world.hpp"
#include "shared/stand_in.hpp"

namespace runnel::engine {
class Room;
}

namespace runnel::control {

struct Sources;

/// All that pieces share, live or offline: memory, controls, files and caches. It outlives them, and any
/// thread but the audio thread may use it.
class Workshop {
 public:
  struct Options {
    PieceLimits limits;
    std::vector<std::string> media;
    int rate = 48000;
    bool offline = false;
    int threads = 1;
    engine::Room* room = nullptr;  // the audience, if there is one
    bool log_notes = false;
    int block = 0;  // of the device
    world::Options world{};
  };

  /// Throws Error, as do `compile` and `load`.
  explicit Workshop(const Options& options);

  language::Program compile(language::TreePointer piece, const Library& library,
                            Sources* sources = nullptr) const;

  /// A sound file under the media folders, from the cache unless the file has changed.
  audio::SoundPointer load(const std::string& name, const std::filesystem::path& nearby = {});

  /// A URL or speech, from the cache if it has been asked for before.
  audio::SoundPointer load_from_outside(const std::string& name, const std::atomic<bool>& cancelled);

  /// What a client has sent in place of a file that is out of the daemon's reach; null if nothing.
  template <typename Pointer>
  Pointer stand_in(const Shelf<Pointer>& shelf, const std::filesystem::path& file) const {
    const auto sent = shelf.items().find(stand_in_name(file));
    return sent == shelf.items().end() || media_.has(file) ? nullptr : sent->second;
  }

  engine::Settings settings(std::uint64_t seed) const;

  const PieceLimits& limits() const { return options_.limits; }
  int rate() const { return options_.rate; }
  const MediaFolders& media() const { return media_; }
  engine::Room* room() const { return options_.room; }
  SoundCache& cache() { return cache_; }
  world::World& world() { return world_; }
  Feeds& feeds() { return feeds_; }
  engine::Pool& pool() { return *pool_; }
  engine::Controls& controls() { return *controls_; }

  /// Null unless `accept_sent_notes` was called, which must be before any piece plays.
  engine::SentNotes* sent_notes() { return sent_notes_.get(); }
  void accept_sent_notes() { sent_notes_ = std::make_unique<engine::SentNotes>(); }

 private:
  language::TreePointer import(const std::string& name, const protocol::Tree& importer,
                               const Library& library) const;

  Options options_;
  MediaFolders media_;
  SoundCache cache_;
  Feeds feeds_;
  world::World world_{options_.world, {options_.rate, options_.block}};
  std::unique_ptr<engine::Pool> pool_;
  std::unique_ptr<engine::SentNotes> sent_notes_;
  std::unique_ptr<engine::Controls> controls_ = std::make_unique<engine::Controls>();
};

/// The bytes of a piece's file, or of standard input for "-". Throws Error.
std::string read_source(const std::string& path, std::size_t most_bytes);

}  // namespace runnel::control
