#include <algorithm>

#include "protocol/rpc.hpp"
#include "protocol/write.hpp"
#include "shared/encoding.hpp"
#include "shared/excerpt.hpp"
#include "tests/fuzz/targets.hpp"

namespace runnel::fuzz {
namespace {

using namespace protocol;

void check_place(const Error& error, std::string_view bytes) {
  require(error.place().known, "an error names a place", error.what());
  std::string text;
  try {
    text = decode_text(bytes, "");
  } catch (const Error&) {
    return;
  }
  require(error.place().line <= place_in(text, text.size(), "").line, "the place is in the text",
          error.what());
  const std::string shown = excerpt(text, error.place());
  require(shown.empty() || shown.ends_with('^'), "an excerpt points at the place", shown);
}

void check_spellings(const Tree& tree) {
  // Writing a `do` or a ratio in full adds a level.
  constexpr TreeLimits kRoomy{.nesting = 2048};
  const std::string json = write_json(tree);
  const Tree from_json = read_piece(json, "piece.json", kRoomy);
  require(write_json(from_json) == json, "JSON reads back the same", json);
  // A name in JSON may have spaces and brackets, which text cannot spell.
  if (tree[tree.root].line == 0) return;
  const std::string text = write_text(from_json);
  require(text == write_text(tree), "text to JSON to text loses nothing", text);
  require(write_json(read_text(text, "", kRoomy)) == json, "text reads back the same", text);
}

void as_piece(std::string_view bytes) {
  Tree tree;
  try {
    tree = read_piece(bytes);
  } catch (const Error& error) {
    return check_place(error, bytes);
  }
  check_spellings(tree);
}

void as_request(std::string_view bytes) {
  std::string reply;
  try {
    const RpcMessage message = read_rpc(bytes, {});
    std::vector<Outcome> outcomes;
    for (const Request& request : message.requests) outcomes.push_back({request.params, request.failure});
    reply = write_rpc_reply(message.envelope, outcomes);
    if (std::ranges::none_of(message.envelope.ids, [](const auto& id) { return id.has_value(); })) return;
  } catch (const Error&) {
    reply = write_rpc_error(explain(std::current_exception()));
  }
  require(nlohmann::json::accept(reply), "a request is answered in JSON", reply);
}

/// Whether the text is taken as a piece, and then whether each request in it is, under tight limits.
std::vector<bool> verdicts(std::string_view text) {
  constexpr TreeLimits kTight{.nesting = 5, .nodes = 16};
  std::vector<bool> taken{false};
  try {
    read_piece(text, "", kTight);
    taken[0] = true;
  } catch (const Error&) {
  }
  try {
    for (const Request& request : read_rpc(text, {kTight, 3}).requests) taken.push_back(!request.failure);
  } catch (const Error&) {
  }
  return taken;
}

/// Large input is held against the limits by other code, before it is read.
void as_large_input(std::string_view bytes) {
  constexpr std::size_t kLarge = 33 << 10;
  if (!std::ranges::all_of(bytes, [](char c) { return c == '\n' || (c >= ' ' && c <= '~'); })) return;
  require(verdicts(bytes) == verdicts(std::string(bytes).append(kLarge, ' ')),
          "spaces at the end change nothing");
}

}  // namespace

void text(std::string_view bytes) {
  as_piece(bytes);
  as_request(bytes);
  if (bytes.size() % 4 == 0) as_large_input(bytes);  // not always, since it is slow
}

}  // namespace runnel::fuzz
