#include "server/control/sound_bank.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "server/audio/drum_kit.hpp"
#include "server/control/workshop.hpp"
#include "server/engine/text.hpp"
#include "shared/hash.hpp"
#include "shared/lower_case.hpp"
#include "shared/sound_ending.hpp"

namespace runnel::control {
namespace {

namespace fs = std::filesystem;

/// Hidden files are left out: macOS puts a `._` twin beside each sound that it copies.
bool names_a_sound(const fs::path& file) {
  return !file.filename().native().starts_with('.') && has_sound_ending(file.filename().native());
}

/// Names only. Each is judged by the media folders when it is loaded, links included.
std::vector<std::string> files_of(const MediaFolders& media, const std::string& name) {
  std::vector<std::string> files;
  if (name.empty() || name.starts_with('/') || name.find("..") != std::string::npos) return files;
  for (const fs::path& folder : media.folders()) {
    std::error_code error;
    if (names_a_sound(name) && fs::exists(folder / name, error)) return {name};
    if (!media.holds(fs::canonical(folder / name, error))) continue;
    for (fs::directory_iterator entry(folder / name, error); entry != fs::directory_iterator();
         entry.increment(error)) {
      if (names_a_sound(entry->path())) files.push_back(entry->path());
    }
    if (!files.empty()) break;
  }
  std::ranges::sort(files, {}, [](const std::string& file) { return std::pair(lower_case(file), file); });
  return files;
}

std::vector<LoadedSound> drum(Workshop& workshop, const std::string& name) {
  const auto key = [&](std::size_t variant) { return hash_pair(hash_text("drum " + name), variant); };
  std::vector<LoadedSound> bank;
  while (audio::SoundPointer kept = workshop.cache().find(key(bank.size())))
    bank.push_back({std::move(kept), {}});
  if (bank.size() == audio::kDrumVariants) return bank;
  bank.clear();
  for (audio::SoundPointer& sound : audio::synthesise_drum(name, workshop.rate())) {
    workshop.cache().keep(key(bank.size()), sound);
    bank.push_back({std::move(sound), {}});
  }
  return bank;
}

}  // namespace

std::optional<BankMember> BankMember::named(std::string_view name) {
  const std::size_t colon = name.rfind(':');
  if (colon == std::string_view::npos) return std::nullopt;
  BankMember member{name.substr(0, colon + 1)};
  const char* end = name.data() + name.size();
  const auto [read_to, error] = std::from_chars(name.data() + colon + 1, end, member.index);
  return error == std::errc() && read_to == end ? std::optional(member) : std::nullopt;
}

std::vector<LoadedSound> load_bank(Workshop& workshop, const std::string& name) {
  std::vector<LoadedSound> bank;
  for (const std::string& file : files_of(workshop.media(), name))
    bank.push_back(try_to_load(workshop, file));
  if (bank.empty()) bank = drum(workshop, name);
  if (bank.empty() && name.find_first_of(" *[<(") != std::string::npos) {
    bank.push_back({nullptr, fmt::format("there is no sound \"{0}\"; mini-notation is written #\"{0}\"",
                                         engine::cut_text(name, 80))});
  }
  if (bank.empty()) {
    bank.push_back(
        {nullptr, fmt::format("there is no sound \"{}\": expected a folder of samples under --media, "
                              "a drum such as bd, sn or hh, or a synth such as pluck",
                              engine::cut_text(name, 80))});
  }
  return bank;
}

std::vector<std::string> bank_names(const MediaFolders& media) {
  std::vector<std::string> names = audio::drum_names();
  for (const fs::path& folder : media.folders()) {
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); entry != fs::directory_iterator();
         entry.increment(error)) {
      if (entry->is_directory(error)) names.push_back(entry->path().filename());
    }
  }
  return names;
}

LoadedSound try_to_load(Workshop& workshop, const std::string& name, const std::string& nearby) {
  try {
    return {workshop.load(name, nearby), {}, {.path = workshop.media().find(name, nearby)}};
  } catch (const std::exception& error) {
    return {nullptr, error.what()};
  }
}

}  // namespace runnel::control
