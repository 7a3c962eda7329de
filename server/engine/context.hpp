#pragma once

#include <cmath>
#include <cstdint>
#include <limits>

#include "server/engine/value.hpp"
#include "shared/hash.hpp"

namespace runnel::engine {

inline constexpr double kNever = std::numeric_limits<double>::infinity();

/// The frame that an exact time falls on. Times beyond any performance are held at a frame never reached.
inline std::int64_t frame_at(double time) {
  constexpr double kFar = 0x1p60;
  // The nudge decides halves the same way, however their sums were rounded.
  const double nudged = (time < kFar ? (time > -kFar ? time : -kFar) : kFar) + 0.50001;
  const auto whole = static_cast<std::int64_t>(nudged);
  return whole - (static_cast<double>(whole) > nudged ? 1 : 0);
}

/// A bending of time, such as an accelerando. Both of its functions work in seconds.
class Warp : public Object {
 public:
  /// The real time at which `duration` of score time has passed since `time`.
  virtual double advance(double time, double duration) const = 0;

  /// The score time that passes between two real times.
  virtual double between(double from, double to) const = 0;
};

/// The parts of the context that most streams do without.
struct Ambience final : Object {
  Ref<const Warp> warp;
  Ref<const Object> loudness;       // amounts that vary in time, innermost first
  Ref<const Object> transposition;  // likewise
  Ref<const Record> fields;         // the piece's own
  std::uint64_t key = 0;            // from `keyed`: what state in here is known by across a swap
};

/// What a stream is told when it starts to play.
struct Context {
  double start = 0;         // the exact time, in frames since the performance began
  std::int64_t origin = 0;  // the frame that its first element will sound on
  double rate = 48000;
  double stretch = 1;
  double sustain = 1;
  double transpose = 0;
  double loud = 0;
  std::uint64_t seed = 0;
  Ref<const Ambience> ambience;

  /// The exact frame at which `seconds` of the score have passed since the frame `from`.
  double after(double seconds, double from) const {
    if (!ambience || !ambience->warp) return from + seconds * stretch * rate;
    return ambience->warp->advance(from / rate, seconds * stretch) * rate;
  }
  double after(double seconds) const { return after(seconds, start); }

  /// For the `index`th of several streams, which each get their own chance.
  Context branch(std::uint64_t index) const {
    Context other = *this;
    other.seed = hash_pair(seed, index);
    return other;
  }

  /// A copy of the ambience that the caller may change.
  Ambience& own_ambience() {
    Ref<Ambience> copy = ambience ? make<Ambience>(*ambience) : make<Ambience>();
    ambience = copy;
    return *copy;
  }

  /// For a stream that is read while evaluating rather than played.
  static Context for_evaluation() {
    Runtime& state = runtime();
    Context context;
    context.rate = state.settings.rate;
    context.seed = scramble(state.chance += kGoldenStep);
    return context;
  }
};

/// Chance drawn while evaluating in this scope follows from `seed`, whatever other voices draw.
struct WithChance : Scoped<std::uint64_t> {
  explicit WithChance(std::uint64_t seed) : Scoped(runtime().chance, ~seed) {}
};

}  // namespace runnel::engine
