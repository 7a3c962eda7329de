#pragma once

#include <cstdint>
#include <functional>

#include "server/audio/load_sound.hpp"
#include "server/audio/render_file.hpp"
#include "server/engine/performance.hpp"

namespace runnel::audio {

struct OfflineSettings {
  int block = engine::kMaxBlock;
  std::int64_t frames = 0;  // the most to render
  bool pad = false;         // fill up to `frames` with silence if the piece ends before
  engine::Tempo tempo{};
  SoundPointer input{};
};

/// Pulls a prepared performance as fast as it goes, and returns the frames written. `after_block` is told
/// the count so far, and may throw to give up.
std::int64_t render_offline(engine::Performance& performance, const OfflineSettings& settings,
                            RenderFile& file, const std::function<void(std::int64_t)>& after_block);

}  // namespace runnel::audio
