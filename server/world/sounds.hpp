#pragma once

#include <string>
#include <string_view>

#include "server/audio/load_sound.hpp"
#include "server/world/fetch.hpp"
#include "server/world/world.hpp"

namespace runnel::world {

/// Whether this is a URL, or the name that `speech` gives to its words.
bool names_outside_sound(std::string_view name);

/// Fetches or speaks it. Throws Error.
audio::SoundPointer load_outside_sound(const World& world, const std::string& name, std::size_t most_bytes,
                                       const GiveUp& give_up);

}  // namespace runnel::world
