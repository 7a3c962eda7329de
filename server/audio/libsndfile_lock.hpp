#pragma once

#include <mutex>

namespace runnel::audio {

/// libsndfile keeps the reason for a failed open in a global. Hold this from opening until that is read.
[[nodiscard]] inline std::unique_lock<std::mutex> lock_for_opening() {
  static std::mutex opening;
  return std::unique_lock(opening);
}

}  // namespace runnel::audio
