#include "server/audience/scenery.hpp"

#include <boost/beast/core/detail/base64.hpp>

namespace runnel::audience {
namespace {

namespace base64 = boost::beast::detail::base64;

constexpr std::size_t kMostPainted = 256;
constexpr std::size_t kMostFiles = 64;
constexpr std::size_t kPartBytes = 12
                                   << 10;  // a phone asks for one at a time, so a hall's backlog stays small

}  // namespace

void Scenery::remember(const engine::PhoneCue& cue, const std::string& message) {
  if (cue.member != 0 || cue.kind == engine::PhoneCue::Kind::kSound) return;
  std::erase_if(painted_, [&](const Painted& old) {
    return old.kind == cue.kind && old.groups % cue.groups == 0 && old.group % cue.groups == cue.group;
  });
  if (painted_.size() == kMostPainted) painted_.erase(painted_.begin());
  painted_.push_back({cue.kind, cue.groups, cue.group, message});
}

std::vector<std::string> Scenery::for_newcomer(engine::MemberId member) const {
  std::vector<std::string> messages;
  if (!controls_.empty()) messages.push_back(controls_);
  for (const Painted& painted : painted_) {
    if (member % painted.groups == painted.group) messages.push_back(painted.message);
  }
  return messages;
}

void Scenery::offer_file(const std::string& name, std::string bytes) {
  if (file_order_.size() == kMostFiles) {
    files_.erase(file_order_.front());
    file_order_.erase(file_order_.begin());
  }
  files_[name] = std::move(bytes);
  file_order_.push_back(name);
}

std::optional<std::string> Scenery::part_of(const std::string& name, std::size_t part) const {
  const auto file = files_.find(name);
  const std::size_t parts = file == files_.end() ? 0 : (file->second.size() + kPartBytes - 1) / kPartBytes;
  if (part >= parts) return std::nullopt;
  const std::string_view bytes = std::string_view(file->second).substr(part * kPartBytes, kPartBytes);
  std::string data(base64::encoded_size(bytes.size()), '\0');
  base64::encode(data.data(), bytes.data(), bytes.size());
  return R"({"data":")" + data + R"(","parts":)" + std::to_string(parts) + "}";
}

}  // namespace runnel::audience
