#pragma once

#include "server/engine/applied.hpp"

namespace runnel::ops {

/// A stream that stands for a function's parameter or a loop's last value. Calling the function with it
/// gives the formula that the function computes, which can then become part of a kernel.
class StandIn : public engine::Stream {
 public:
  explicit StandIn(engine::Element holds) {
    element = holds;
    endless = true;
    traits = engine::kTraced;
  }
  engine::Ref<engine::Cursor> open(const engine::Context& context) const override;

 private:
  engine::Identity compute_identity() const override { return {engine::kTraced, engine::kTraced}; }
};

/// Calls `function` on stand-ins. False, and no fault, if it does anything but arithmetic on them.
bool trace(const engine::Function& function, engine::Arguments stand_ins, engine::Value& formula);

/// What a formula that depends on stand-ins needs of a kernel.
struct Survey {
  bool fusable = true;
  bool needs_singles = false;  // a stand-in passes through an oscillator or filter
  double gain = 0;             // the most that `loop` can be multiplied by on its way through
};

Survey survey(const engine::Value& formula, const engine::Stream* loop);

/// The precision for a loop. One that forgets its past loses nothing by 32 bits; one that may add up for
/// ever, such as a phase, needs 64.
engine::Element loop_element(const Survey& found, bool fed_by_sound);

}  // namespace runnel::ops
