#include "shared/read_file.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "shared/error.hpp"
#include "shared/nearest_name.hpp"

namespace runnel {
namespace {

namespace fs = std::filesystem;

/// For a name that is misspelt, or that lacks an ending such as the .txt which an editor added.
std::string suggest_neighbour(const fs::path& missing) {
  const std::string name = missing.filename();
  std::vector<std::string> neighbours;
  std::error_code error;
  for (fs::directory_iterator entry(missing.has_parent_path() ? missing.parent_path() : ".", error);
       entry != fs::directory_iterator(); entry.increment(error)) {
    neighbours.push_back(entry->path().filename());
  }
  std::erase(neighbours, name);  // a broken link
  for (const std::string& neighbour : neighbours) {
    if (neighbour == name + ".rnl" || neighbour == name + ".txt")
      return "; did you mean \"" + neighbour + "\"?";
  }
  return did_you_mean(name, {neighbours.begin(), neighbours.end()});
}

}  // namespace

std::string read_whole_file(const std::string& path, std::size_t most_bytes, const std::string& limit) {
  const auto failure = [&](const std::string& cause) {
    return Error("cannot read \"" + path + "\": " + cause);
  };
  const std::unique_ptr<FILE, int (*)(FILE*)> file(path == "-" ? stdin : std::fopen(path.c_str(), "rbe"),
                                                   std::fclose);
  std::string bytes;
  std::array<char, 16384> part{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(part.data(), std::fread(part.data(), 1, part.size(), file.get()));
    if (bytes.size() > most_bytes) throw failure("it is past the limit of " + limit);
  }
  if (file && std::ferror(file.get()) == 0) return bytes;
  const int cause = errno;
  throw failure(std::generic_category().message(cause) + (cause == ENOENT ? suggest_neighbour(path) : ""));
}

}  // namespace runnel
