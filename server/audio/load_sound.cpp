#include "server/audio/load_sound.hpp"

#include <sys/stat.h>

#include "server/audio/resident_sound.hpp"
#include "server/audio/streamed_sound.hpp"
#include "shared/hash.hpp"

namespace runnel::audio {

std::uint64_t file_identity(const std::filesystem::path& path) {
  struct stat status{};
  stat(path.c_str(), &status);
  std::uint64_t identity = hash_pair(hash_text(path.native()), status.st_ino);
  for (const std::int64_t part : {status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec}) {
    identity = hash_pair(identity, part);
  }
  return identity;
}

SoundPointer load_sound(const std::filesystem::path& path, const std::string& name, int rate,
                        std::size_t resident_bytes) {
  SoundFile file(path, name, rate);
  if (decoded_bytes(file) <= resident_bytes) return std::make_shared<ResidentSound>(std::move(file));
  return std::make_shared<StreamedSound>(std::move(file), file_identity(path));
}

}  // namespace runnel::audio
