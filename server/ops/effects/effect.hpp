#pragma once

#include "server/ops/knobs.hpp"

namespace runnel::ops {

inline constexpr std::string_view kEffects = "Effects";
inline constexpr std::string_view kRingsOut =
    "when it has rung out after s, or with a parameter that ends; the logical stop stays that of s";

/// A cursor that changes a sound in place, by `void Self::process(Block&, const Values&, int count)`.
/// Its blocks are singles, and never narrower than the one before.
///
/// One with a tail has `double Self::memory(const Values&, int index)`: the frames for which it can be
/// silent and yet sound again. It is fed silence after its input, until it has been quiet for that long.
template <class Self, std::size_t kKnobs>
class Effect : public Cloning<Self, Cursor> {
 public:
  using Values = typename Knobs<kKnobs>::Values;

  /// False for an effect whose tail is over after `memory`, however loud it was.
  static constexpr bool kRecirculates = true;

  int pull(Block& out, int count) override {
    Self& self = static_cast<Self&>(*this);
    Values values;
    count = knobs_.pull(values, count);
    out.accept_singles();
    int length = input_.pull_singles(out, count);
    if (length == 0) out.write_singles();
    out.widen(channels_, length);
    channels_ = out.channels();
    if constexpr (requires { self.memory(values, 0); }) {
      for (int c = 0; c < channels_ && length < count; ++c)
        std::fill(out.singles(c) + length, out.singles(c) + count, 0.0F);
      self.process(out, values, count);
      while (length < count && rings(out, length, self.memory(values, length))) ++length;
    } else {
      self.process(out, values, length);
    }
    position_ += length;
    return failed() ? 0 : length;
  }

  double stop() const override {
    return std::min(input_.stop_position(), knobs_.stop_position()) - static_cast<double>(position_);
  }

 protected:
  Effect(const Opening& opening, std::size_t subject, const std::array<std::size_t, kKnobs>& knobs)
      : knobs_(opening, knobs), input_(opening.source(subject)) {}

 private:
  bool rings(const Block& out, int index, double memory) {
    constexpr float kInaudible = 1e-5F;
    for (int c = 0; c < out.channels() && Self::kRecirculates; ++c) {
      if (std::abs(out.singles(c)[index]) > kInaudible) quiet_ = -1;
    }
    return static_cast<double>(quiet_++) < memory;
  }

  Knobs<kKnobs> knobs_;
  Source input_;
  std::int64_t position_ = 0;
  std::int64_t quiet_ = 0;
  int channels_ = 1;
};

/// Gives each channel a state. Mono stood for every channel, so its past is theirs too.
template <class State>
void widen_states(Vector<State>& states, int channels) {
  const bool was_mono = states.size() == 1;
  while (states.size() < static_cast<std::size_t>(channels)) states.push_back(was_mono ? states[0] : State());
}

}  // namespace runnel::ops
