#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/audio/load_sound.hpp"
#include "server/control/journal/media_hash.hpp"

namespace runnel::control {

class MediaFolders;
class Workshop;

/// A sound, or why there is none.
struct LoadedSound {
  audio::SoundPointer sound;
  std::string problem;
  MediaFile file{};  // where it came from, if from a file; its content is known only under a journal
};

LoadedSound try_to_load(Workshop& workshop, const std::string& name, const std::string& nearby = {});

/// A name such as `bd:3`: a sound of the folder `bd`, counted from 0 in order of name and round again.
struct BankMember {
  std::string_view bank;  // with its colon
  std::int64_t index = 0;

  /// Safe on the audio thread.
  static std::optional<BankMember> named(std::string_view name);
};

/// The sounds of a media folder's subfolder, or else the one file or the drum of that name. Where there is
/// none of these it holds one problem, so it is never empty.
std::vector<LoadedSound> load_bank(Workshop& workshop, const std::string& name);

/// The drums of the kit, and the subfolders of the media folders.
std::vector<std::string> bank_names(const MediaFolders& media);

}  // namespace runnel::control
