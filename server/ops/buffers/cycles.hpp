#pragma once

#include <complex>

#include "server/ops/buffers/clip.hpp"

namespace runnel::ops {

/// One cycle of a wave, in versions with fewer and fewer harmonics. Each is made when it is first needed.
class Cycles final : public Object {
 public:
  /// Half an octave apart, so that those lost from one version to the next are at the edge of hearing.
  static constexpr std::array<int, 21> kHarmonics{0,  1,  2,  3,   4,   6,   8,   11,  16,  23,  32,
                                                  45, 64, 91, 128, 181, 256, 362, 512, 724, 1024};

  static Ref<Cycles> of(const Clip& table);
  explicit Cycles(const Vector<float>& table);

  /// The richest version with no more than so many harmonics; the search starts from `near`.
  static std::size_t version_for(double harmonics, std::size_t near);

  /// `phase` is from 0 to 1, both included.
  float at(std::size_t version, double phase);

 private:
  void build(std::size_t version);

  Vector<std::complex<double>> spectrum_;  // from the mean up, as the amplitudes of cosines
  std::size_t fullest_ = 0;                // the first version that holds all of it
  std::array<Vector<float>, kHarmonics.size()> versions_;
};

}  // namespace runnel::ops
