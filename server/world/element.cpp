#include "server/world/element.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <nlohmann/json.hpp>

#include "protocol/bulk.hpp"
#include "server/engine/moment.hpp"
#include "shared/encoding.hpp"

namespace runnel::world {
namespace {

using engine::Feed;
using nlohmann::json;
using Tag = Feed::Tag;

constexpr std::size_t kLargestElement = protocol::kLargestElementBytes / sizeof(Feed::Word);  // words
constexpr std::size_t kDeepestElement = 32;

void encode_text(const std::string& text, Words& words) {
  words.push_back(Feed::mark(Tag::kString, text.size()));
  const std::size_t start = words.size();
  words.resize(start + Feed::words_for(text.size()));
  std::memcpy(words.data() + start, text.data(), text.size());
}

void encode(const json& value, Encoding encoding, Words& words, std::size_t depth) {
  if (depth > kDeepestElement) throw Error(fmt::format("is nested more than {} deep", kDeepestElement));
  if (value.is_number() && !std::isfinite(value.get<double>())) throw Error("is not finite");
  if (value.is_null() && encoding.null_is_false) return words.push_back(Feed::mark(Tag::kBoolean, 0));
  if (value.is_number()) return words.push_back(std::bit_cast<Feed::Word>(value.get<double>()));
  if (value.is_boolean()) return words.push_back(Feed::mark(Tag::kBoolean, value.get<bool>() ? 1 : 0));
  if (value.is_string()) return encode_text(value.get_ref<const std::string&>(), words);
  if (!value.is_structured()) throw Error("holds null, which is not a value");
  words.push_back(Feed::mark(value.is_array() ? Tag::kList : Tag::kRecord, value.size()));
  for (auto item = value.begin(); item != value.end(); ++item) {
    if (value.is_object()) encode_text(item.key(), words);
    encode(*item, encoding, words, depth + 1);
  }
}

bool is_number(const json& value) { return value.is_number(); }

}  // namespace

void append_element(const json& value, Encoding encoding, Words& words) {
  if (value.is_number()) return encode(value, encoding, words, 0);
  const std::size_t start = words.size();
  words.emplace_back();
  encode(value, encoding, words, 0);
  const std::size_t size = words.size() - start - 1;
  if (size > kLargestElement)
    throw Error(fmt::format("is past the limit of {} bytes", kLargestElement * sizeof(Feed::Word)));
  words[start] = Feed::mark(Tag::kElement, size);
  if (encoding.frames && value.is_array() && !value.empty() && value.size() <= engine::kMaxChannels &&
      std::all_of(value.begin(), value.end(), is_number)) {
    words[start + 1] = Feed::mark(Tag::kFrame, value.size());
  }
}

std::string valid_text(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const std::size_t size = first_character(bytes).size;
    text += size == 0 ? "\uFFFD" : bytes.substr(0, size);
    bytes.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return text;
}

json interpret(std::string_view bytes, std::string_view as) {
  if (as == "bytes") {
    if (bytes.size() >= kLargestElement) throw Error(fmt::format("has {} bytes or more", kLargestElement));
    return std::vector<unsigned char>(bytes.begin(), bytes.end());
  }
  if (as != "json") return valid_text(bytes);
  json value = json::parse(bytes, nullptr, false);
  if (value.is_discarded()) throw Error("is not JSON");
  return value;
}

}  // namespace runnel::world
