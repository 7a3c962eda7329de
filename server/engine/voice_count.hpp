#pragma once

#include "server/engine/runtime.hpp"

namespace runnel::engine {

/// One cursor's share of the performance's voices.
class VoiceCount {
 public:
  VoiceCount() = default;
  VoiceCount(const VoiceCount& other) : voices_(other.voices_) { runtime().voices += voices_; }
  VoiceCount& operator=(const VoiceCount&) = delete;
  ~VoiceCount() { runtime().voices -= voices_; }

  void add() {
    ++voices_;
    if (++runtime().voices > runtime().settings.max_voices) fail_too_many();
  }

  static void fail_too_many() {
    raise(Fault::kSlot, "too many voices: more than ", runtime().settings.max_voices,
          " at once. Look for recursion that branches, or notes that never end");
  }

  void remove() {
    --voices_;
    --runtime().voices;
  }

 private:
  int voices_ = 0;
};

}  // namespace runnel::engine
