#pragma once

#include <cstdint>
#include <string_view>

#include "server/engine/sound.hpp"

namespace runnel::engine {

class Feed;
class Room;
struct SentNotes;
class Link;
struct LinkAddress;

/// What one performance may ask of the world. The host keeps all it hands out alive until it is
/// destroyed, which happens with the performance, on the control thread. Nothing here throws.
class Host {
 public:
  struct Found {
    const Sound* sound = nullptr;
    std::string_view problem;  // why there is none; lives as long as the host
    bool pending = false;      // a worker is fetching it: ask again in a later block
  };

  virtual ~Host() = default;

  /// An uploaded buffer or a sound file. With `may_wait` it is loaded now. Without, the call is safe on
  /// the audio thread: a name not seen before is handed to a worker and reported as pending.
  virtual Found sound(std::string_view name, bool may_wait) = 0;

  /// The feed whose name has this hash, or null. With `may_wait` its producer gets time to fill it.
  virtual Feed* feed(std::uint64_t /*key*/, bool /*may_wait*/) { return nullptr; }

  /// The events that other programs send to the daemon; null where there can be none.
  virtual SentNotes* sent_notes() { return nullptr; }
  /// The one link with this address, which may still be closed. Null when there is no room for it.
  virtual Link* link(const LinkAddress& /*address*/, bool /*may_wait*/) { return nullptr; }

  /// The audience; null where nobody can join.
  virtual Room* room() { return nullptr; }

  // The rest is called only where waiting is allowed.

  /// The piece may name links on the audio thread, where none can be made.
  virtual void expect_links() {}

  /// What was frozen earlier under this content key, or null.
  virtual const Sound* frozen(std::uint64_t key) = 0;

  /// Adds frames to the unfinished sound for `key`; channel c starts at `samples + c * stride`. The
  /// width may grow: earlier mono frames then go to every channel. False when it has grown too large.
  virtual bool extend_frozen(std::uint64_t key, const float* samples, int stride, int channels,
                             int frames) = 0;

  /// Finishes the sound for `key` and caches it.
  virtual const Sound* finish_frozen(std::uint64_t key) = 0;

  /// True once nobody wants the result, so that long work can stop early.
  virtual bool cancelled() const = 0;
};

}  // namespace runnel::engine
