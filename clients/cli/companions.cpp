#include "clients/cli/companions.hpp"

#include <strings.h>

#include <algorithm>
#include <array>
#include <boost/beast/core/detail/base64.hpp>

#include "clients/cli/terminal.hpp"
#include "protocol/read.hpp"
#include "shared/stand_in.hpp"

namespace runnel::cli {
namespace {

namespace fs = std::filesystem;
using protocol::NodeKind;

/// What fits, in base64, in a message of the daemon's default limit.
constexpr std::uintmax_t kLargestSound = 12'000'000;

bool has_sound_extension(const fs::path& file) {
  constexpr std::array kExtensions{".wav",  ".aif", ".aiff", ".aifc", ".flac", ".ogg",
                                   ".opus", ".mp3", ".caf",  ".w64",  ".au"};
  return std::ranges::any_of(
      kExtensions, [&](const char* known) { return strcasecmp(file.extension().c_str(), known) == 0; });
}

bool is_imported(const protocol::Tree& tree, const protocol::Node& name) {
  const protocol::Node& call = tree[name.parent];
  return call.kind == NodeKind::kCall && tree[call.children.front()].text == "import";
}

}  // namespace

Json upload_file(Session& session, const std::string& name, const std::string& path) {
  namespace base64 = boost::beast::detail::base64;
  const std::string bytes = read_file(path);
  std::string data(base64::encoded_size(bytes.size()), '=');
  base64::encode(data.data(), bytes.data(), bytes.size());
  return session.call("upload", {{"name", name}, {"data", std::move(data)}});
}

void Companions::send_for(const Source& piece) {
  folder_ = fs::path(piece.name).parent_path();
  visited_ = {fs::path(piece.name).lexically_normal()};
  if (folder_.is_absolute()) visit(piece);
}

void Companions::visit(const Source& source) {
  protocol::Tree tree;
  try {
    tree = protocol::read_piece(source.text, source.name);
  } catch (const Error&) {
    return;  // The daemon is the judge, and its limits may be higher.
  }
  for (const protocol::Node& node : tree.nodes) {
    if (node.kind != NodeKind::kString) continue;
    if (is_imported(tree, node)) {
      send_import((fs::path(source.name).parent_path() / import_file_name(node.text)).lexically_normal());
    } else if (has_sound_extension(node.text)) {
      send_sound((folder_ / node.text).lexically_normal());
    }
  }
}

bool Companions::is_new_companion(const fs::path& file) {
  if (std::ranges::count(visited_, file) > 0) return false;
  visited_.push_back(file);
  std::error_code error;
  const fs::path within = fs::relative(file, folder_, error);  // resolves links
  if (within.empty() || *within.begin() == "..") return false;
  watch_.add(file);
  return fs::is_regular_file(file, error);
}

void Companions::send_import(const fs::path& file) {
  if (!is_new_companion(file)) return;
  const Source source = sources_.load(file);
  visit(source);
  if (session_.is_private()) return;
  session_.call("def", {{"name", stand_in_name(file)}, {"text", source.text}, {"source", source.name}});
}

void Companions::send_sound(const fs::path& file) {
  if (!is_new_companion(file) || session_.is_private()) return;
  const FileStamp stamp = stamp_of(file);
  if (uploaded_[file] == stamp || daemon_reaches(file)) return;
  if (std::error_code unreadable; fs::file_size(file, unreadable) > kLargestSound) {
    return complain("warning: " + file.native() + " is too large to send; start runneld with --media " +
                    folder_.native());
  }
  upload_file(session_, stand_in_name(file), file);
  uploaded_[file] = stamp;
}

bool Companions::daemon_reaches(const fs::path& sound) {
  try {
    session_.call("eval", {{"expr", Json::array({"sample", sound.native()})}, {"take", 1}});
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace runnel::cli
