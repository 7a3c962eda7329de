#pragma once

#include <string_view>
#include <vector>

#include "server/engine/link.hpp"

namespace runnel::world {

/// The channel messages of a Standard MIDI File of any type, in order of time. Every note that begins
/// also ends. Throws Error, naming the byte.
std::vector<engine::TimedMidi> read_midi_file(std::string_view bytes);

/// Of a message that starts with this status byte, which is not that of a system-exclusive one.
std::size_t midi_message_size(std::uint8_t status);

}  // namespace runnel::world
