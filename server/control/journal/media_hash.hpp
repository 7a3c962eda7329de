#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace runnel::control {

/// A file, known by its content.
struct MediaFile {
  std::filesystem::path path;
  std::uintmax_t bytes = 0;
  std::uint64_t hash = 0;  // 64-bit FNV-1a
};

/// Reads the file through, unless it has done so since the file last changed. Any thread.
MediaFile identify(const std::filesystem::path& path);

/// The file with this content: where it was, or else anywhere under `folders`. Throws Error.
std::filesystem::path locate(const MediaFile& wanted, const std::vector<std::string>& folders);

}  // namespace runnel::control
