#include "shared/error.hpp"

namespace runnel {

std::string to_string(const Place& place) {
  if (!place.known) return place.source;
  if (place.line > 0)
    return (place.source.empty() ? "" : place.source + ":") + std::to_string(place.line) + ":" +
           std::to_string(place.column);
  return (place.source.empty() ? "at " : place.source + " at ") +
         (place.path.empty() ? "the root" : place.path);
}

}  // namespace runnel
