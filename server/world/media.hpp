#pragma once

#include <filesystem>
#include <string_view>

// The files that links are made from.
namespace runnel::world {

/// Whether a link of this kind reads a file and reaches nothing else.
bool is_made_from_a_file(std::string_view kind);

/// The name under which a host is asked for `system_font`. No piece can give it to a link.
inline constexpr std::string_view kSystemFont{"\0default", 8};

/// The General MIDI font. Throws Error.
std::filesystem::path system_font();

}  // namespace runnel::world
