#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "server/audio/load_sound.hpp"

namespace runnel::audio {

inline constexpr std::size_t kDrumVariants = 4;

std::vector<std::string> drum_names();

/// The variants of a synthesised drum, such as "bd" or "snare"; none for a name that is not in the kit.
std::vector<SoundPointer> synthesise_drum(std::string_view name, int rate);

}  // namespace runnel::audio
