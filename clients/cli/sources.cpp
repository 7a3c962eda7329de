#include "clients/cli/sources.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "shared/encoding.hpp"
#include "shared/excerpt.hpp"

namespace runnel::cli {
namespace {

/// Far above what a daemon takes by default; it only keeps an endless input from filling memory.
constexpr std::size_t kLargestFile = std::size_t{256} << 20U;

}  // namespace

std::string read_file(const std::string& path) {
  const auto failure = [&](const std::string& cause) {
    return Error("cannot read \"" + path + "\": " + cause);
  };
  const std::unique_ptr<FILE, int (*)(FILE*)> file(path == "-" ? stdin : std::fopen(path.c_str(), "rbe"),
                                                   std::fclose);
  std::string bytes;
  std::array<char, 65536> part{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(part.data(), std::fread(part.data(), 1, part.size(), file.get()));
    if (bytes.size() > kLargestFile) throw failure("it is past the limit of 256 MiB");
  }
  if (!file || std::ferror(file.get()) != 0) throw failure(std::generic_category().message(errno));
  return bytes;
}

Source Sources::load(const std::string& path) {
  if (path == "-") return keep("<stdin>", read_file(path));
  Source source{std::filesystem::absolute(path), decode_text(read_file(path), path)};
  kept_[source.name] = {path, source.text};
  return source;
}

Source Sources::keep(const std::string& name, const std::string& text) {
  Source source{name, decode_text(text, name)};
  kept_[name] = {name, source.text};
  return source;
}

std::string Sources::name_after_preamble(const std::string& name) {
  const Kept& kept = kept_.at(name);
  kept_[name + "+"] = {kept.typed_name, kept.text, 1};
  return name + "+";
}

std::string Sources::explain(const Error& error) const {
  Place place = error.place();
  std::string lines;
  if (const auto found = kept_.find(place.source); found != kept_.end()) {
    place.source = found->second.typed_name;
    place.line -= found->second.lines_before;
    lines = excerpt(found->second.text, place);
  }
  const std::string where = to_string(place);
  return (where.empty() ? "" : where + ": ") + error.what() + lines;
}

PieceArgument::PieceArgument(CommandLine& line) : line_(line) {
  line.text("PIECE", path_, "A .rnl or .json file, or - for standard input");
  line.text("-e,--expr TEXT", text_, "The piece itself, in place of a file");
}

void PieceArgument::check() const {
  if (path_.empty() == text_.empty())
    line_.reject("give one piece: a file, - for standard input, or -e TEXT");
}

std::string PieceArgument::folder() const {
  return is_file() ? std::filesystem::absolute(path_).parent_path() : ".";
}

Source PieceArgument::load(Sources& sources) const {
  if (path_.empty()) return sources.keep("<expr>", text_);
  if (path_.starts_with('(') && !std::filesystem::exists(path_)) {
    line_.reject("there is no such file; to give the piece itself, put -e before it");
  }
  return sources.load(path_);
}

}  // namespace runnel::cli
