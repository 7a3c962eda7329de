#include "server/control/journal/media_hash.hpp"

#include <fmt/core.h>

#include <fstream>
#include <map>
#include <mutex>

#include "server/audio/load_sound.hpp"
#include "shared/error.hpp"

namespace runnel::control {
namespace {

namespace fs = std::filesystem;

MediaFile read_through(const fs::path& path) {
  MediaFile result{.path = path, .hash = 0xcbf29ce484222325ULL};
  std::ifstream file(path, std::ios::binary);
  std::vector<char> part(65536);
  while (const std::streamsize count = file.read(part.data(), std::ssize(part)).gcount()) {
    for (const char byte : std::string_view(part.data(), count))
      result.hash = (result.hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3ULL;
    result.bytes += count;
  }
  return result;
}

}  // namespace

MediaFile identify(const fs::path& path) {
  static std::mutex mutex;
  static std::map<std::uint64_t, MediaFile> known;
  const std::uint64_t identity = audio::file_identity(path);
  std::unique_lock lock(mutex);
  if (const auto found = known.find(identity); found != known.end()) return found->second;
  lock.unlock();
  const MediaFile file = read_through(path);
  lock.lock();
  return known[identity] = file;
}

fs::path locate(const MediaFile& wanted, const std::vector<std::string>& folders) {
  const auto matches = [&](const fs::path& path) {
    std::error_code not_a_file;
    return fs::file_size(path, not_a_file) == wanted.bytes && identify(path).hash == wanted.hash;
  };
  if (matches(wanted.path)) return wanted.path;
  std::error_code error;
  for (const std::string& folder : folders) {
    for (fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error);
         entry != fs::recursive_directory_iterator(); entry.increment(error)) {
      if (matches(entry->path())) return entry->path();
    }
  }
  throw Error(fmt::format(
      "the journal needs the file that was \"{}\" ({} bytes, hash {:016x}), and that has {}; give a "
      "folder that holds it, under any name, with --media",
      wanted.path.string(), wanted.bytes, wanted.hash, fs::exists(wanted.path, error) ? "changed" : "gone"));
}

}  // namespace runnel::control
