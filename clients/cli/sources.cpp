#include "clients/cli/sources.hpp"

#include <filesystem>

#include "shared/encoding.hpp"
#include "shared/excerpt.hpp"
#include "shared/piece_flags.hpp"
#include "shared/read_file.hpp"

namespace runnel::cli {
namespace {

/// Far above what a daemon takes by default; it only keeps an endless input from filling memory.
constexpr std::size_t kLargestFile = std::size_t{256} << 20U;

}  // namespace

std::string read_file(const std::string& path) { return read_whole_file(path, kLargestFile, "256 MiB"); }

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

PieceArgument::PieceArgument(CommandLine& line) : line_(line) { add_piece_flags(line, path_, text_); }

void PieceArgument::check() const { check_piece_flags(line_, path_, text_); }

std::string PieceArgument::folder() const {
  return is_file() ? std::filesystem::absolute(path_).parent_path() : ".";
}

Source PieceArgument::load(Sources& sources) const {
  return path_.empty() ? sources.keep("<expr>", text_) : sources.load(path_);
}

}  // namespace runnel::cli
