#pragma once

#include "server/engine/cursor.hpp"

namespace runnel::engine {

/// Hands a sequence its parts, each when the one before has reached its logical stop.
class Parts : public Object {
 public:
  /// Null when there are no more. `previous` is the part that has just stopped. The context may be changed.
  virtual Ref<const Stream> next(Context& context, const Source& previous) = 0;

  /// True when it is known that `next` will give nothing. The last part then replaces the whole.
  virtual bool exhausted() const = 0;

  /// The next part if looking at it has no effects, so that one with a negative `at` can start early.
  virtual const Stream* peek(const Context& /*context*/) { return nullptr; }

  /// True when the next part needs the result of this one, and so waits for its end.
  virtual bool waits_for_end() const { return false; }

  /// Tells someone who is inspecting the sequence what is to come.
  virtual void describe(Probe& /*probe*/) const {}

  virtual Ref<Parts> clone() const = 0;
};

/// Plays the `parts` of a stream one after another.
Ref<Cursor> open_sequence(const Stream& stream, const Context& context);

}  // namespace runnel::engine
