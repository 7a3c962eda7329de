#include "server/control/media_folders.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "shared/error.hpp"
#include "shared/nearest_name.hpp"

namespace runnel::control {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLongestName = 4096;
constexpr std::size_t kMostNeighbours = 2000;

std::string suggest_neighbour(const fs::path& missing) {
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(missing.parent_path(), error);
       entry != fs::directory_iterator() && names.size() < kMostNeighbours; entry.increment(error)) {
    names.push_back(entry->path().filename());
  }
  return did_you_mean(missing.filename().native(), {names.begin(), names.end()});
}

}  // namespace

MediaFolders::MediaFolders(const std::vector<std::string>& folders) {
  for (const std::string& folder : folders) {
    std::error_code error;
    const fs::path resolved = fs::canonical(folder, error);
    if (error || !fs::is_directory(resolved, error)) {
      throw Error(fmt::format("cannot use the media folder \"{}\": {}", folder,
                              error ? error.message() : "it is not a folder"));
    }
    folders_.push_back(resolved);
  }
}

fs::path MediaFolders::find(const std::string& name, const fs::path& nearby) const {
  check_name(name);
  std::vector<fs::path> bases = folders_;
  if (!nearby.empty()) bases.insert(bases.begin(), nearby);
  fs::path missing;
  for (const fs::path& base : bases) {
    std::error_code error;
    // `weakly_canonical` leaves links unresolved after a part that is missing, hence the second pass.
    fs::path resolved = fs::weakly_canonical(fs::weakly_canonical(base / name, error), error);
    if (error || !holds(resolved)) continue;
    if (fs::exists(resolved, error)) return resolved;
    if (missing.empty()) missing = resolved;
  }
  if (missing.empty()) refuse(name);
  throw Error(fmt::format("there is no file \"{}\" in {}{}", name, listing(), suggest_neighbour(missing)));
}

bool MediaFolders::has(const fs::path& file) const {
  std::error_code error;
  return holds(fs::canonical(file, error));
}

fs::path MediaFolders::place_for(const std::string& name) const {
  check_name(name);
  std::error_code error;
  fs::path resolved = fs::weakly_canonical(fs::weakly_canonical(folders_.front() / name, error), error);
  if (error || !holds(resolved)) refuse(name);
  if (fs::exists(fs::symlink_status(resolved, error))) {
    throw Error(fmt::format("\"{}\" exists already; choose another name", name));
  }
  return resolved;
}

bool MediaFolders::holds(const fs::path& resolved) const {
  return std::ranges::any_of(folders_, [&](const fs::path& folder) {
    return std::mismatch(folder.begin(), folder.end(), resolved.begin(), resolved.end()).first ==
           folder.end();
  });
}

void MediaFolders::check_name(const std::string& name) const {
  if (name.empty() || name.size() > kLongestName || name.find('\0') != std::string::npos) {
    throw Error(fmt::format("a file's name must have 1 to {} bytes, none of them zero", kLongestName));
  }
  if (folders_.empty()) {
    throw Error(
        fmt::format("cannot reach \"{}\": there is no media folder; start runneld with --media DIR", name));
  }
}

void MediaFolders::refuse(const std::string& name) const {
  throw Error(fmt::format("\"{}\" is outside the media folders ({}); allow its folder with --media DIR", name,
                          listing()));
}

std::string MediaFolders::listing() const {
  std::string text;
  for (const fs::path& folder : folders_) text += (text.empty() ? "" : ", ") + folder.native();
  return text;
}

}  // namespace runnel::control
