#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "server/engine/stage/queue.hpp"

namespace runnel::audio {

/// The output in stereo, for those who listen over the network. Further channels are folded in by turns.
class Tap {
 public:
  /// Control thread. While it is shut, the audio thread does nothing for it.
  void set_open(bool open) {
    if (open && !frames_) frames_ = std::make_unique<engine::Queue<Frame>>(kCapacity);
    open_.store(open, std::memory_order_release);
  }

  /// Audio thread. Frames that find no room are left out.
  void capture(std::span<float* const> output, int frames) {
    if (!open_.load(std::memory_order_acquire)) return;
    for (int i = 0; i < frames; ++i) {
      Frame frame{0, output.size() == 1 ? output[0][i] : 0};
      for (std::size_t channel = 0; channel < output.size(); ++channel)
        frame[channel % 2] += output[channel][i];
      if (!frames_->push(frame)) return;
    }
  }

  /// Control thread: what has been captured, as 16-bit little-endian samples.
  std::string take() {
    std::string bytes;
    for (Frame frame; frames_ && frames_->pop(frame);) {
      for (const float sample : frame) {
        const auto bits =
            static_cast<std::uint16_t>(std::lround(std::clamp(sample, -1.0F, 1.0F) * INT16_MAX));
        bytes += {static_cast<char>(bits & 0xFFU), static_cast<char>(bits >> 8U)};
      }
    }
    return bytes;
  }

 private:
  using Frame = std::array<float, 2>;
  static constexpr std::size_t kCapacity = std::size_t{1} << 17U;

  std::unique_ptr<engine::Queue<Frame>> frames_;
  std::atomic<bool> open_{false};
};

}  // namespace runnel::audio
