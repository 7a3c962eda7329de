#pragma once

#include <bit>

#include "server/dsp/cubic.hpp"
#include "server/engine/vector.hpp"

namespace runnel::ops {

/// A place in a delay line: so many frames before the latest, which need not be a whole number.
struct Tap {
  explicit Tap(double frames = 0) : age(static_cast<std::size_t>(frames)) {
    const auto t = static_cast<float>(frames - static_cast<double>(age));
    // Within a frame of the latest there is no newer sample for a curve to pass through.
    weights = age == 0 ? std::array<float, 4>{0, 1 - t, t, 0} : dsp::cubic_weights(t);
  }

  std::size_t age;
  std::array<float, 4> weights{};
};

class DelayLine {
 public:
  /// Makes room to read `age` frames back. What it had already forgotten is silence.
  void reach(std::size_t age) {
    if (age + 4 > samples_.size()) grow(std::bit_ceil(age + 4));
  }

  void write(float sample) { samples_[++latest_ & (samples_.size() - 1)] = sample; }

  float at(std::size_t age) const { return samples_[(latest_ - age) & (samples_.size() - 1)]; }
  float at(const Tap& tap) const {
    return (tap.weights[0] * at(tap.age - 1) + tap.weights[1] * at(tap.age)) +
           (tap.weights[2] * at(tap.age + 1) + tap.weights[3] * at(tap.age + 2));
  }

 private:
  [[gnu::noinline]] void grow(std::size_t size) {
    engine::Vector<float> longer(size);
    for (std::size_t age = 0; age < samples_.size(); ++age) longer[(latest_ - age) & (size - 1)] = at(age);
    samples_ = std::move(longer);
  }

  engine::Vector<float> samples_;
  std::size_t latest_ = 0;
};

}  // namespace runnel::ops
