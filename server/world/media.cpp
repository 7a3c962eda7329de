#include "server/world/media.hpp"

#include "shared/error.hpp"

namespace runnel::world {

bool is_made_from_a_file(std::string_view kind) { return kind == "midi-file" || kind == "soundfont"; }

std::filesystem::path system_font() {
  for (const char* path : {"/usr/share/sounds/sf2/default-GM.sf2", "/usr/share/sounds/sf3/default-GM.sf3",
                           "/usr/share/soundfonts/default.sf2"}) {
    if (std::filesystem::exists(path)) return path;
  }
  throw Error("the system has no General MIDI font: install timgm6mb-soundfont or fluid-soundfont-gm");
}

}  // namespace runnel::world
