#include <algorithm>
#include <nlohmann/json.hpp>
#include <optional>

#include "protocol/read.hpp"
#include "server/engine/performance.hpp"
#include "server/language/compiler.hpp"
#include "shared/encoding.hpp"
#include "tests/fuzz/impatient.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/no_host.hpp"

namespace runnel::fuzz {
namespace {

using nlohmann::json;

void check_complaint(std::string_view complaint, const std::string& notation) {
  constexpr std::string_view kOpening = "mini-notation, character ";
  require(!complaint.empty(), "a fault has a cause");
  if (!complaint.starts_with(kOpening)) return;
  const std::size_t character = std::stoul(std::string(complaint.substr(kOpening.size())));
  require(character >= 1 && character <= notation.size() + 1, "the place is in the text", complaint);
}

/// The value of `piece` with the notation in place of its strings, unless there is a fault.
std::optional<json> value_of(std::string_view piece, const std::string& notation) {
  static engine::Pool pool(kHeapBytes, false);
  static engine::Controls controls;
  protocol::Tree tree = protocol::read_text(piece);
  for (protocol::Node& node : tree.nodes) {
    if (node.kind == protocol::NodeKind::kString) node.text = notation;
  }
  const language::Program program = language::compile(std::make_shared<protocol::Tree>(std::move(tree)));
  engine::Performance performance(pool, controls, program.code, std::make_unique<Impatient<tests::NoHost>>(),
                                  {});
  if (std::string value; performance.evaluate(SIZE_MAX, value)) return json::parse(value);
  for (engine::Notice notice; performance.take_notice(notice);) check_complaint(notice.text(), notation);
  return std::nullopt;
}

void add_onsets(const json& events, std::vector<std::string>& onsets) {
  for (const json& event : events) {
    if (event.at("whole")[0] == event.at("part")[0])
      onsets.push_back(event.at("whole").dump() + event.at("value").dump());
  }
  std::ranges::sort(onsets);
}

}  // namespace

void mini(std::string_view bytes) {
  std::string notation;
  try {
    notation = decode_text(bytes, "");
  } catch (const Error&) {
    return;
  }
  const auto queries =
      value_of(R"((let ((p #"")) [(query 0 2 p) (query 0 5/7 p) (query 5/7 2 p)]))", notation);
  if (!queries) return;
  std::vector<std::string> at_once;
  std::vector<std::string> in_parts;
  add_onsets((*queries)[0], at_once);
  add_onsets((*queries)[1], in_parts);
  add_onsets((*queries)[2], in_parts);
  require(at_once == in_parts, "the same notes begin however time is cut into queries", notation);
  value_of(R"((query -1 0 (struct #"" 1)))", notation);  // which reads it again, as booleans
}

}  // namespace runnel::fuzz
