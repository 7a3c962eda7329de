#pragma once

#include <algorithm>
#include <array>
#include <cctype>
#include <string_view>

namespace runnel {

/// Whether a name ends as a sound file's does, in either case.
inline bool has_sound_ending(std::string_view name) {
  constexpr std::array<std::string_view, 10> kEndings{".wav", ".aif", ".aiff", ".aifc", ".flac",
                                                      ".ogg", ".mp3", ".opus", ".caf",  ".w64"};
  const std::string_view given = name.substr(std::min(name.size(), name.rfind('.')));
  return std::ranges::any_of(kEndings, [&](std::string_view ending) {
    return std::ranges::equal(ending, given,
                              [](char known, unsigned char c) { return known == std::tolower(c); });
  });
}

}  // namespace runnel
