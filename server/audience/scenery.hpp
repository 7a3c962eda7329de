#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "server/engine/room.hpp"

namespace runnel::audience {

/// What a phone needs to catch up with: the controls, the colours and texts sent to groups, and the sound
/// files that a piece has sent. The hub's lock guards it.
class Scenery {
 public:
  static constexpr std::size_t kLargestFile = 1U << 20U;

  void set_controls(std::string message) { controls_ = std::move(message); }
  const std::string& controls() const { return controls_; }

  /// Keeps a colour or text for those who come later, in place of what it paints over.
  void remember(const engine::PhoneCue& cue, const std::string& message);

  /// The messages for one who has just come, in order.
  std::vector<std::string> for_newcomer(engine::MemberId member) const;

  /// Past a limit on their number, the file that was offered longest ago is forgotten.
  void offer_file(const std::string& name, std::string bytes);
  bool offers(const std::string& name) const { return files_.contains(name); }

  /// {data, parts} as JSON, with `data` in base64. Nothing unless the file was offered and has that part.
  std::optional<std::string> part_of(const std::string& name, std::size_t part) const;

 private:
  struct Painted {
    engine::PhoneCue::Kind kind;
    std::uint32_t groups;
    std::uint32_t group;
    std::string message;
  };

  std::string controls_;
  std::vector<Painted> painted_;
  std::map<std::string, std::string> files_;
  std::vector<std::string> file_order_;
};

}  // namespace runnel::audience
