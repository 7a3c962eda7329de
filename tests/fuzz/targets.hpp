#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

// Each target takes any bytes, and throws only where a promise about them is broken.
namespace runnel::fuzz {

/// A piece in either spelling and any encoding, or a JSON-RPC message.
void text(std::string_view bytes);

void mini(std::string_view bytes);

/// A packet, or a TCP stream of them.
void osc(std::string_view bytes);

void midi(std::string_view bytes);
void journal(std::string_view bytes);

/// A piece, which is compiled, played, swapped and printed.
void render(std::string_view bytes);

inline void require(bool kept, std::string_view promise, std::string_view evidence = {}) {
  if (!kept) throw std::logic_error(std::string("broken: ").append(promise).append("\n").append(evidence));
}

inline bool mentions(std::string_view message, std::string_view words) {
  return message.find(words) != std::string_view::npos;
}

}  // namespace runnel::fuzz
