#include "clients/cli/file_watch.hpp"

#include <sys/stat.h>

namespace runnel::cli {
namespace {

constexpr std::chrono::milliseconds kTimeToSettle{40};
/// An editor that has removed or emptied the file is most likely still at work.
constexpr std::chrono::milliseconds kTimeToRefill{500};

}  // namespace

FileStamp stamp_of(const std::string& path) {
  struct stat facts{};
  if (stat(path.c_str(), &facts) != 0) return {};
  return {facts.st_size, static_cast<std::int64_t>(facts.st_ino), facts.st_ctim.tv_sec,
          facts.st_ctim.tv_nsec};
}

void FileWatch::add(const std::string& path) { stamps_.try_emplace(path, stamp_of(path)); }

bool FileWatch::saved() {
  const Clock::time_point now = Clock::now();
  for (auto& [path, known] : stamps_) {
    const FileStamp stamp = stamp_of(path);
    if (stamp == known) continue;
    known = stamp;
    changed_ = true;
    const bool is_empty = stamp.front() == 0;
    settled_ = now + (is_empty ? kTimeToRefill : kTimeToSettle);
  }
  if (!changed_ || now < settled_) return false;
  changed_ = false;
  return true;
}

}  // namespace runnel::cli
