#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace runnel::audio {

/// The bytes of a sound file. Everything that fails throws Error, naming the sound.
class OpenFile {
 public:
  static OpenFile on_disk(const std::filesystem::path& path, const std::string& name);
  static OpenFile in_memory(std::string_view bytes, const std::string& name);

  OpenFile(OpenFile&& other) noexcept;
  ~OpenFile();

  /// Rewound, for a library to read.
  int descriptor() const;
  std::uint64_t size() const { return size_; }

  /// Fewer bytes where the file ends.
  std::string read(std::uint64_t offset, std::size_t count) const;

  /// Where the file proper begins: taggers put ID3 in front of any format.
  std::uint64_t start() const;

  [[noreturn]] void refuse(std::string_view reason) const;

 private:
  OpenFile(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}

  int descriptor_;
  std::string name_;
  std::uint64_t size_ = 0;
};

}  // namespace runnel::audio
