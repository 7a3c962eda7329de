#include "server/audience/messages.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "protocol/json.hpp"
#include "server/engine/text.hpp"
#include "shared/error.hpp"

namespace runnel::audience {
namespace {

using nlohmann::json;
using EventKind = engine::RoomEvent::Kind;

constexpr std::size_t kDepth = 8;
constexpr std::size_t kLongestName = 64;
constexpr double kLargestValue = 1e6;  // so that a piece without ranges cannot be made to overflow

const json& member_of(const json& object, const char* name) {
  static const json kNothing;
  const auto found = object.find(name);
  return found == object.end() ? kNothing : *found;
}

std::string text_of(const json& object, const char* name) {
  const json& value = member_of(object, name);
  return value.is_string() ? value.get<std::string>() : "";
}

void reject(Message& message, int code, std::string cause) {
  message.code = code;
  message.text = std::move(cause);
}

/// Control characters would let a member write on the operator's terminal.
std::string printable(std::string text) {
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  for (std::size_t i = 0; i + 1 < text.size(); ++i) {
    if (text[i] == '\xC2' && static_cast<unsigned char>(text[i + 1]) < 0xA0) text.replace(i, 2, " ");
  }
  return text;
}

void read_event(const json& params, bool tap, Message& message) {
  const std::string name = text_of(params, "name");
  if (name.empty() || name.size() > kLongestName)
    return reject(message, kWrongParameters, "\"name\" must be 1 to 64 bytes of text");
  const json& value = member_of(params, "value");
  engine::RoomEvent& event = message.event;
  event.key = engine::Room::key(name);
  event.kind = tap ? EventKind::kTap : EventKind::kValue;
  if (value.is_string()) {
    event.kind = EventKind::kText;
    event.text.assign(engine::cut_text(printable(value.get<std::string>()), event.text.characters.size()));
  } else if (value.is_number() || value.is_boolean()) {
    const double number = value.is_number() ? value.get<double>() : static_cast<double>(value.get<bool>());
    event.value = std::clamp(number, -kLargestValue, kLargestValue);
  } else if (!tap || !value.is_null()) {
    return reject(message, kWrongParameters, "\"value\" must be a number or text");
  }
  message.kind = Message::Kind::kEvent;
}

void read_request(const json& request, Message& message) {
  const json& id = member_of(request, "id");
  if (id.is_number() || id.is_string() || (id.is_null() && request.contains("id"))) message.id = id.dump();
  const std::string method = text_of(request, "method");
  const json& params = member_of(request, "params");
  if (method == "input" || method == "tap") return read_event(params, method == "tap", message);
  if (method == "sync") {
    message.kind = Message::Kind::kClock;
  } else if (method == "fetch") {
    const json& part = member_of(params, "part");
    message.kind = Message::Kind::kFetch;
    message.text = text_of(params, "file");
    message.part = part.is_number_unsigned() ? part.get<std::size_t>() : 0;
  } else if (method.empty()) {
    reject(message, kNotARequest, "expected one object with a \"method\"");
  } else {
    reject(message, kNoSuchMethod, "a member has only the methods input, tap, sync and fetch");
  }
}

}  // namespace

Message read_message(std::string_view text) {
  Message message;
  try {
    read_request(protocol::parse_json(text, "", kDepth), message);
  } catch (const Error& error) {
    reject(message, kNotJson, error.what());
  }
  return message;
}

std::string notification(std::string_view method, std::string_view params) {
  return std::string(R"({"jsonrpc":"2.0","method":")")
             .append(method)
             .append(R"(","params":)")
             .append(params) +
         "}";
}

std::string result(const std::string& id, std::string_view value) {
  return (R"({"jsonrpc":"2.0","id":)" + id + R"(,"result":)").append(value) + "}";
}

std::string refusal(const std::string& id, int code, const std::string& cause) {
  return R"({"jsonrpc":"2.0","id":)" + (id.empty() ? "null" : id) + R"(,"error":{"code":)" +
         std::to_string(code) + R"(,"message":)" + json_string(cause) + "}}";
}

std::string token_in(std::string_view message) {
  if (!message.starts_with(R"({"jsonrpc":"2.0","method":"welcome")")) return "";
  return text_of(member_of(json::parse(message, nullptr, false), "params"), "token");
}

std::string file_in(std::string_view fields) { return text_of(json::parse(fields, nullptr, false), "file"); }

std::string json_string(std::string_view text) {
  return json(text).dump(-1, ' ', false, json::error_handler_t::replace);
}

}  // namespace runnel::audience
