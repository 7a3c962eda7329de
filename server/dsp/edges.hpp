#pragma once

#include <array>

namespace runnel::dsp {

/// A band-limited edge is spread over this many samples to each side.
inline constexpr int kEdgeSamples = 5;

/// The shapes that stand in for a jump and a corner, as polynomials in u = z^2 - 1/2, highest power first,
/// where z runs from -1 to 1 across the edge. A polynomial costs a vector less than a table would.
struct Edges {
  using Polynomial = std::array<float, 10>;
  Polynomial jump;    // times z, it rises from -1 to 1
  Polynomial corner;  // a rounded |z|
};

/// Worked out before `main`.
extern const Edges kEdges;

/// The Kaiser window at z from -1 to 1.
double kaiser(double z, double beta);

}  // namespace runnel::dsp
