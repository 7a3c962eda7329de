#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace runnel::control {

/// The only places where pieces and clients reach files. Links are resolved before anything is judged,
/// and errors say nothing of what exists elsewhere. Any thread may use it; everything throws Error.
class MediaFolders {
 public:
  explicit MediaFolders(const std::vector<std::string>& folders);

  /// An existing file. A relative name is tried in `nearby`, if given, and then in each folder.
  std::filesystem::path find(const std::string& name, const std::filesystem::path& nearby = {}) const;

  /// Whether the file exists under one of the folders.
  bool has(const std::filesystem::path& file) const;

  /// Where a file that does not exist yet may be made. A relative name is in the first folder.
  std::filesystem::path place_for(const std::string& name) const;

  const std::vector<std::filesystem::path>& folders() const { return folders_; }
  bool holds(const std::filesystem::path& resolved) const;

 private:
  void check_name(const std::string& name) const;
  [[noreturn]] void refuse(const std::string& name) const;
  std::string listing() const;

  std::vector<std::filesystem::path> folders_;
};

}  // namespace runnel::control
