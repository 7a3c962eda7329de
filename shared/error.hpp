#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace runnel {

/// Where in a piece something is. Text has a line and column, JSON has a path.
struct Place {
  std::string source;  // file or definition name; empty for an unnamed piece
  int line = 0;        // from 1; 0 when unknown
  int column = 0;      // from 1, in characters
  std::string path;    // JSON Pointer into the tree, "" for its root
  bool known = false;
};

/// "piece.rnl:3:7" or "piece.json at /1/2"; empty for an unknown place.
std::string to_string(const Place& place);

/// A mistake in a piece or a request. Never thrown on the audio thread.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& cause, Place where = {})
      : std::runtime_error(cause), place_(std::move(where)) {}

  const Place& place() const { return place_; }

 private:
  Place place_;
};

}  // namespace runnel
