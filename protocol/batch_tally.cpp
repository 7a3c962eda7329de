#include "protocol/batch_tally.hpp"

#include <algorithm>
#include <array>

namespace runnel::protocol {
namespace {

using namespace std::string_view_literals;

// The methods that send the audio thread a command: always, and when they are given a setting.
constexpr std::array kCommanding{"set"sv, "play"sv, "stop"sv, "mute"sv, "advance"sv, "panic"sv};
constexpr std::array kSettingOrTelling{"volume"sv, "tempo"sv};
constexpr std::array kSettings{"value"sv, "cps"sv, "cycle"sv};

bool is_among(const auto& names, std::string_view name) {
  return std::ranges::find(names, name) != names.end();
}

void check(std::size_t count, std::size_t limit, const char* things, const char* flag) {
  if (count <= limit) return;
  throw RequestError(Code::kInvalidRequest, "past the limit of " + std::to_string(limit) + " " + things +
                                                " in a batch or bundle (" + flag + ")");
}

void check_requests(std::size_t count, const RequestLimits& limits) {
  check(count, limits.batch, "requests", "--max-batch");
}

}  // namespace

void BatchTally::add_number(std::string_view parameter, double value) {
  has_setting_ = has_setting_ || is_among(kSettings, parameter) || (parameter == "nudge" && value != 0);
}

void BatchTally::add_tree(std::size_t nodes) {
  check(nodes_ += nodes, limits_.tree.nodes, "nodes", "--max-nodes");
}

void BatchTally::end_request(std::string_view method) {
  check_requests(++requests_, limits_);
  if (is_among(kCommanding, method) || (has_setting_ && is_among(kSettingOrTelling, method)))
    check(++commands_, limits_.commands, "commands", "--max-commands");
  has_setting_ = false;
}

void BatchTally::check_size(std::size_t requests) const {
  check_requests(requests, limits_);
  if (requests > 1 && limits_.check_room) limits_.check_room(requests);
}

}  // namespace runnel::protocol
