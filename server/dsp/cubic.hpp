#pragma once

#include <array>

namespace runnel::dsp {

/// Lagrange's weights for four samples, at `t` of the way from the second to the third. Their gain is at
/// most 1 at every frequency, so they are safe inside a loop.
inline std::array<float, 4> cubic_weights(float t) {
  const float inner = t * (t - 1) * (1.0F / 6);
  const float outer = (t + 1) * (t - 2) * 0.5F;
  return {inner * (2 - t), outer * (t - 1), -outer * t, inner * (t + 1)};
}

}  // namespace runnel::dsp
