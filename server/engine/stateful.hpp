#pragma once

#include <cstdint>

#include "server/engine/vector.hpp"

namespace runnel::engine {

class Opening;
class Stateful;

/// The state that a performance opened with, by key, so that the next in its slot can go on from it.
struct StateIndex {
  struct Entry {
    std::uint64_t key;
    std::uint32_t owner;
    std::uint32_t part;
    auto operator<=>(const Entry&) const = default;
  };

  /// Takes over whatever `old` has under the same keys; twins pair off in order. Both must be sorted.
  void take_from(const StateIndex& old) const;

  Vector<Stateful*> owners;  // null once gone
  Vector<Entry> entries;
  bool open =
      true;  // only while the piece is being prepared: a note that starts later has nothing to go on from
};

/// A cursor with state, such as a phase or a reverb's tail, that outlives a swap.
class Stateful {
 public:
  Stateful() = default;
  Stateful(const Stateful& /*other*/) {}
  Stateful& operator=(const Stateful&) = delete;
  virtual ~Stateful();

  /// On the audio thread, before this one's first sample. `old` has the same type but lives in another
  /// heap: copy numbers from it, never references.
  virtual void take_state(std::uint32_t part, const Stateful& old, std::uint32_t old_part) = 0;

  /// Whether `keep` would do anything, so that working out a key can be spared.
  static bool wanted();

  /// The key for an operation's state: its `keyed` name if it has one, and otherwise `content`.
  static std::uint64_t key_for(const Opening& opening, std::uint64_t content);

 protected:
  void keep(std::uint64_t key, std::uint32_t part = 0);

  /// For an effect: it keeps its tail when only what goes into it has changed.
  void keep_as_effect(const Opening& opening);

 private:
  static constexpr std::uint32_t kUnlisted = ~std::uint32_t{0};
  std::uint32_t owner_ = kUnlisted;
};

}  // namespace runnel::engine
