#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "protocol/osc_packet.hpp"
#include "protocol/request.hpp"

namespace runnel::protocol {

/// The requests in a packet, which may be none. Throws Error if it is broken, or a bundle that is past a
/// limit as a whole; a faulty request comes with its `failure`.
std::vector<Request> read_osc(std::string_view packet, const RequestLimits& limits);

/// The same for one message of a packet that has been read.
Request read_osc_request(OscMessage message, const TreeLimits& limits);

/// `/done address result`, or `/error`, in at most `largest` bytes.
std::string write_osc_reply(const std::string& method, const Outcome& outcome, std::size_t largest);

/// `/error address message place`. The address is empty if the packet could not be read.
std::string write_osc_error(const std::string& address, const Failure& failure);

std::string write_osc_notification(const std::string& method, const nlohmann::json& params);

}  // namespace runnel::protocol
