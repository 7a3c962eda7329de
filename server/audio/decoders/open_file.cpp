#include "server/audio/decoders/open_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include "shared/error.hpp"

namespace runnel::audio {

OpenFile OpenFile::on_disk(const std::filesystem::path& path, const std::string& name) {
  // Without O_NONBLOCK, opening a named pipe would wait for ever.
  OpenFile file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK), name);
  struct stat status{};
  if (file.descriptor_ < 0 || fstat(file.descriptor_, &status) != 0) file.refuse(std::strerror(errno));
  if (!S_ISREG(status.st_mode)) file.refuse("it is not a file");
  file.size_ = status.st_size;
  return file;
}

OpenFile OpenFile::in_memory(std::string_view bytes, const std::string& name) {
  OpenFile file(memfd_create("sound", MFD_CLOEXEC), name);
  if (file.descriptor_ < 0 || write(file.descriptor_, bytes.data(), bytes.size()) != std::ssize(bytes)) {
    file.refuse(std::strerror(errno));
  }
  file.size_ = bytes.size();
  return file;
}

OpenFile::OpenFile(OpenFile&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)), name_(std::move(other.name_)), size_(other.size_) {}

OpenFile::~OpenFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

int OpenFile::descriptor() const {
  lseek(descriptor_, 0, SEEK_SET);
  return descriptor_;
}

std::string OpenFile::read(std::uint64_t offset, std::size_t count) const {
  std::string bytes(count, '\0');
  bytes.resize(std::max<ssize_t>(0, pread(descriptor_, bytes.data(), count, static_cast<off_t>(offset))));
  return bytes;
}

std::uint64_t OpenFile::start() const {
  constexpr std::size_t kHeaderBytes = 10;
  const std::string header = read(0, kHeaderBytes);
  if (header.size() < kHeaderBytes || !header.starts_with("ID3")) return 0;
  std::uint64_t length = 0;
  for (const char seven_bits : header.substr(6)) length = length << 7U | (seven_bits & 0x7fU);
  return kHeaderBytes + length;
}

void OpenFile::refuse(std::string_view reason) const {
  throw Error(fmt::format("cannot read the sound \"{}\": {}", name_, reason));
}

}  // namespace runnel::audio
