#pragma once

// What phones and the hub say to each other, as JSON-RPC 2.0.

#include <cstdint>
#include <string>
#include <string_view>

#include "server/engine/room.hpp"

namespace runnel::audience {

inline constexpr int kNotJson = -32700;
inline constexpr int kNotARequest = -32600;
inline constexpr int kNoSuchMethod = -32601;
inline constexpr int kWrongParameters = -32602;
inline constexpr int kPastLimit = -32000;

struct Message {
  enum class Kind : std::uint8_t { kEvent, kClock, kFetch, kWrong };

  Kind kind = Kind::kWrong;
  std::string id;  // as JSON; empty when no answer is wanted
  engine::RoomEvent event;
  std::string text;  // the file to fetch, or what is wrong
  std::size_t part = 0;
  int code = 0;
};

Message read_message(std::string_view text);

// `params`, `id` and `value` are JSON text.
std::string notification(std::string_view method, std::string_view params);
std::string result(const std::string& id, std::string_view value);
std::string refusal(const std::string& id, int code, const std::string& cause);

/// The token in a welcome; empty for any other message.
std::string token_in(std::string_view message);

/// The `file` in a sound's fields; empty for a tone.
std::string file_in(std::string_view fields);

/// Text as a JSON string.
std::string json_string(std::string_view text);

}  // namespace runnel::audience
