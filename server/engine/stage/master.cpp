#include "server/engine/stage/master.hpp"

#include <algorithm>
#include <cmath>

namespace runnel::engine {
namespace {

constexpr double kGlideSeconds = 0.02;
constexpr double kHoldSeconds = 0.05;  // a period of the lowest note, so that steady tones stay clean
constexpr double kReleaseSeconds = 0.05;
constexpr double kFullScale = 1.00001;  // a sum of sines that should reach 1 overshoots in its last bits
constexpr double kNearPeak = 0.99;
constexpr double kRecovered = 0.9999;

}  // namespace

Master::Master(double rate)
    : glide_frames_(std::llround(kGlideSeconds * rate)),
      hold_frames_(static_cast<int>(kHoldSeconds * rate)),
      release_(1 - std::exp(-1 / (kReleaseSeconds * rate))) {}

void Master::process(std::span<float* const> channels, std::int64_t frame, int frames) {
  if (frame < volume_.end || volume_.to != 1) {
    for (float* samples : channels) {
      for (int i = 0; i < frames; ++i) samples[i] *= volume_.at(frame + i);
    }
  }
  for (int i = 0; i < frames; ++i) limit(channels, i);
}

void Master::limit(std::span<float* const> channels, int index) {
  double peak = 0;
  for (float* samples : channels) {
    // Each slot's samples are finite, but their sum need not be.
    if (!std::isfinite(samples[index])) samples[index] = 0;
    peak = std::max<double>(peak, std::abs(samples[index]));
  }
  if (peak <= kFullScale && reduction_ == 1) return;

  if (holding_ > 0) {
    --holding_;
  } else {
    reduction_ = reduction_ > kRecovered ? 1 : reduction_ + (1 - reduction_) * release_;
  }
  if (peak > kFullScale && peak * reduction_ > kNearPeak) {
    reduction_ = std::min(reduction_, 1 / peak);
    holding_ = hold_frames_;
  }
  for (float* samples : channels) samples[index] = static_cast<float>(samples[index] * reduction_);
  ++limited_frames_;
}

}  // namespace runnel::engine
