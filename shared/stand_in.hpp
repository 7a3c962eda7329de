#pragma once

#include <filesystem>
#include <string>

namespace runnel {

/// The name of the upload or definition that stands in for a file which the daemon cannot reach.
inline std::string stand_in_name(const std::filesystem::path& file) {
  return "file:" + file.lexically_normal().native();
}

/// The file that `(import "name")` means.
inline std::string import_file_name(const std::string& name) {
  return std::filesystem::path(name).has_extension() ? name : name + ".rnl";
}

}  // namespace runnel
