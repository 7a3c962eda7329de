#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>

#include "server/engine/sound.hpp"

namespace runnel::audio {

using SoundPointer = std::shared_ptr<const engine::Sound>;

inline constexpr std::size_t kDefaultResidentBytes = std::size_t{32} << 20U;

/// Changes when the file at `path` is written or replaced.
std::uint64_t file_identity(const std::filesystem::path& path);

/// The file at `rate`: in memory if it takes at most `resident_bytes` there, or else streamed. Errors call
/// it `name`. Throws Error.
SoundPointer load_sound(const std::filesystem::path& path, const std::string& name, int rate,
                        std::size_t resident_bytes = kDefaultResidentBytes);

/// What it would take to hold all of a sound, or of a file, in memory.
template <typename Samples>
std::size_t decoded_bytes(const Samples& samples) {
  return static_cast<std::size_t>(samples.frames()) * samples.channels() * sizeof(float);
}

}  // namespace runnel::audio
