#pragma once

#include <map>
#include <string>
#include <vector>

#include "server/world/line.hpp"

namespace runnel::world {

/// Live inputs written down, for an offline run. Each line of the file is {"time", "from", "value"}, with
/// "values" for several at once, or "end": true.
class Recording {
 public:
  /// Throws Error.
  Recording(const std::string& path, int rate);

  /// In order of time. Throws Error if the file never mentions this input.
  const std::vector<Line::Recorded>& of(const std::string& name) const;

 private:
  void read_line(const std::string& text, int rate);

  std::string path_;
  std::map<std::string, std::vector<Line::Recorded>> inputs_;
};

}  // namespace runnel::world
