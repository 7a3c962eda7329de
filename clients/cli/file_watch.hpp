#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <map>
#include <string>

namespace runnel::cli {

/// Differs after any write to a file, or any replacement of it. All zeros for a missing one.
using FileStamp = std::array<std::int64_t, 4>;
FileStamp stamp_of(const std::string& path);

/// Notices saves by looking, not by inotify: that works however an editor saves, through links, and on
/// network and container mounts.
class FileWatch {
 public:
  /// To be called before the file is read, so that no save goes unnoticed.
  void add(const std::string& path);

  /// True once for each change, as soon as the files have been left alone for a moment. Call it often.
  bool saved();

 private:
  using Clock = std::chrono::steady_clock;

  std::map<std::string, FileStamp> stamps_;
  bool changed_ = false;
  Clock::time_point settled_;
};

}  // namespace runnel::cli
