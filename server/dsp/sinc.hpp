#pragma once

#include <vector>

namespace runnel::dsp {

/// Reads sound between its samples, through a windowed sinc. It is flat up to 0.84 of its cutoff and
/// 80 dB down from 1.16 of it, so at 48 kHz whatever folds back lies above 20 kHz.
class Sinc {
 public:
  static constexpr int kZeroCrossings = 16;  // on each side
  static constexpr int kFastest = 16;        // beyond this speed the cutoff falls no further
  static constexpr int kLongestReach = kZeroCrossings * kFastest;

  /// The one whose cutoff suits reading `speed` samples at a step.
  static const Sinc& for_speed(double speed);

  /// Makes `for_speed` safe on the audio thread. Most renders never need its tables, and are spared them.
  static void prepare() { for_speed(1); }

  explicit Sinc(double speed);

  /// How many samples it needs on each side of a position.
  int reach() const { return reach_; }

  /// The sound `fraction` of a sample after `window[reach() - 1]`.
  float at(const float* window, double fraction) const;

 private:
  double speed_;
  int reach_;
  int phases_;
  std::vector<float> weights_;  // a row for each phase, and one more to interpolate towards
};

}  // namespace runnel::dsp
