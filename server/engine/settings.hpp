#pragma once

#include <cstddef>
#include <cstdint>

namespace runnel::engine {

struct Settings {
  double rate = 48000;
  std::uint64_t seed = 0;
  bool offline = false;  // rendering has no deadline, and may wait for files
  int threads = 1;       // offline only
  int max_voices = 65536;
  std::size_t max_bytes = std::size_t{128} << 20U;
  double patience_seconds = 4;  // where there is no deadline: how long work may go without progress
  bool log_notes = false;       // notes are told to `note_listener`, for drawing or exporting a score
};

}  // namespace runnel::engine
