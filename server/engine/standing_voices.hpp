#pragma once

#include "server/engine/cursor.hpp"
#include "server/engine/vector.hpp"

namespace runnel::engine {

/// Plays the cursors that have joined it through `Cursor::enlist`, all at once.
class Choir : public Object {
 public:
  /// As `Cursor::mix`; it never ends.
  virtual void mix(const Send& send, int at, int count) = 0;

  /// Does what `mix` has put by, because the state of its cursors is needed.
  virtual void settle() const = 0;
};

struct MixedVoice {
  Source source;
  std::int64_t origin;
  std::uint64_t number;  // in order of starting

  double stop() const { return static_cast<double>(origin) + source.stop_position(); }
};

/// The voices of a mix that never end and read no other stream. Nothing happens to them from one block to
/// the next, so they need no visit, which in a short block would cost more than their arithmetic.
class StandingVoices {
 public:
  StandingVoices() = default;
  StandingVoices(const StandingVoices& other) {
    other.settle();
    voices_ = other.voices_;
  }
  StandingVoices& operator=(const StandingVoices&) = delete;

  std::size_t size() const { return voices_.size(); }
  bool empty() const { return voices_.empty(); }

  /// Takes those of `voices` that can stand.
  void take_from(Vector<MixedVoice>& voices);

  /// Puts them all back among `voices`, oldest first.
  void give_back(Vector<MixedVoice>& voices);

  void mix(const Send& send, int at, int count);

 private:
  void settle() const;
  void assemble();

  Vector<MixedVoice> voices_;
  Ref<Choir> choir_;  // a copy has none until it plays
};

}  // namespace runnel::engine
