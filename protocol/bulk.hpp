#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/request.hpp"

namespace runnel::protocol {

/// The most that one element of a feed, or one message from outside, may take in its queue.
inline constexpr std::size_t kLargestElementBytes = 64 << 10;

/// The parameters of a large JSON-RPC message that the parser is spared, since it takes up to a second over
/// 16 MiB: long strings, and whatever is past a limit.
struct Bulk {
  struct Parameter {
    std::size_t request;  // its index in a batch
    std::string name;
    std::string text{};
    std::optional<Error> refusal{};  // in place of `text`
  };

  std::vector<Parameter> parameters;  // in order
  std::string rest;                   // if there are any: the message with null for each that is long
};

/// Throws RequestError if the message is a batch that is past a limit as a whole.
Bulk take_bulk(std::string_view message, const RequestLimits& limits);

}  // namespace runnel::protocol
