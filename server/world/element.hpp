#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "server/engine/feed.hpp"

namespace runnel::world {

using Words = std::vector<engine::Feed::Word>;

struct Encoding {
  bool frames = false;         // a list of numbers is one sample of each channel
  bool null_is_false = false;  // otherwise it is refused
};

/// Appends a value as one element of a feed. Throws Error, whose text goes on from "the element".
void append_element(const nlohmann::json& value, Encoding encoding, Words& words);

/// UTF-8 in which each invalid byte has become U+FFFD.
std::string valid_text(std::string_view bytes);

/// What a peer sent, `as` "bytes", "text", "lines" or "json". Throws Error, as `append_element` does.
nlohmann::json interpret(std::string_view bytes, std::string_view as);

}  // namespace runnel::world
