#pragma once

#include "server/engine/operation.hpp"
#include "server/engine/stream.hpp"

namespace runnel::engine {

/// What every pattern is: something playable that arithmetic can also reach inside.
class Mappable : public Playable {
 public:
  /// Does a pointwise call, of which this is an argument, on the values of its patterns. False when the
  /// call is about sound, and its patterns are to be played as streams instead.
  virtual bool map_over(const Call& call, Value& result) const = 0;

  /// The traits of the stream that it stands for.
  virtual Traits traits_when_played() const = 0;
};

}  // namespace runnel::engine
