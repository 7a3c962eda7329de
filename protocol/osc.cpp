#include "protocol/osc.hpp"

#include <cmath>

#include "protocol/batch_tally.hpp"
#include "protocol/tree_size.hpp"

namespace runnel::protocol {
namespace {

using nlohmann::json;

constexpr std::size_t kLongestEcho = 4096;

std::string encode_base64(std::string_view bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    unsigned bits = 0;
    for (std::size_t i = 0; i < 3; ++i)
      bits = bits << 8U | (i < group.size() ? static_cast<unsigned char>(group[i]) : 0U);
    for (std::size_t i = 0; i < 4; ++i) text += i <= group.size() ? kDigits[bits >> (18 - 6 * i) & 63U] : '=';
  }
  return text;
}

struct AsJson {
  Type wanted;

  json operator()(std::monostate /*nil*/) const { return {}; }
  json operator()(bool value) const { return wanted == Type::kNumber ? json(value ? 1 : 0) : json(value); }
  json operator()(std::string& value) const { return std::move(value); }

  json operator()(std::int64_t value) const {
    if (wanted == Type::kString) return std::to_string(value);  // a patcher cannot easily send "1"
    if (wanted == Type::kBoolean) return value != 0;
    return value < 0 ? json(value) : json(static_cast<std::uint64_t>(value));
  }

  json operator()(double value) const {
    if (!std::isfinite(value))
      throw RequestError(Code::kInvalidParams, "a number must be finite, not " + std::to_string(value));
    const bool whole = value == std::floor(value) && std::abs(value) < 0x1p53;
    return whole ? (*this)(static_cast<std::int64_t>(value)) : json(value);
  }

  json operator()(const OscBlob& blob) const {
    if (wanted == Type::kBytes) return encode_base64(blob.bytes);
    // A C string is often sent with its terminator; text in UTF-16 has other zeros too.
    const bool terminated = !blob.bytes.empty() && blob.bytes.find('\0') == blob.bytes.size() - 1;
    return blob.bytes.substr(0, blob.bytes.size() - (terminated ? 1 : 0));
  }
};

json name_arguments(const Method& method, std::vector<OscArgument>& arguments) {
  const std::vector<Parameter>& parameters = method.parameters;
  const bool takes_list = std::ranges::count(parameters, Type::kList, &Parameter::type) > 0;
  if (arguments.size() > parameters.size() && !takes_list) {
    std::string usage = "/" + std::string(method.name);
    for (const Parameter& parameter : parameters) usage.append(" ").append(parameter.name);
    throw RequestError(Code::kInvalidParams,
                       "too many arguments (" + std::to_string(arguments.size()) + ") for: " + usage);
  }
  // A lone argument is the first that is required, so that /play may leave out its slot.
  const auto required = std::ranges::find(parameters, true, &Parameter::required);
  auto parameter = arguments.size() == 1 && required != parameters.end() ? required : parameters.begin();
  json params = json::object();
  for (OscArgument& argument : arguments) {
    json value = std::visit(AsJson{parameter->type}, argument);
    if (parameter->type == Type::kList) {  // it takes all the remaining arguments
      params[std::string(parameter->name)].push_back(std::move(value));
      continue;
    }
    const bool is_text = parameter->type == Type::kTree && value.is_string();
    params[is_text ? "text" : std::string(parameter->name)] = std::move(value);
    ++parameter;
  }
  return params;
}

/// Does a step of reading a request, unless an earlier one has failed.
void attempt(Request& request, const auto& step) {
  try {
    if (!request.failure) step();
  } catch (const Error&) {
    request.failure = std::current_exception();
  }
}

Request unchecked_request(OscMessage& message) {
  Request request;
  request.method = message.address.substr(1);
  request.time = message.time;
  attempt(request, [&] {
    if (!message.problem.empty()) throw RequestError(Code::kInvalidParams, message.problem);
    request.params = name_arguments(require_method(request.method), message.arguments);
  });
  return request;
}

void add_to(BatchTally& tally, Request& request, const TreeLimits& limits) {
  std::size_t nodes = 0;
  for (const auto& [name, value] : request.params.get_ref<const json::object_t&>()) {
    if (value.is_number()) tally.add_number(name, value.get<double>());
    if (name == "expr" && !value.is_null()) nodes = 1;
    if (name != "text") continue;
    const auto& piece = value.get_ref<const std::string&>();
    attempt(request, [&] { nodes = measure_piece(piece, "", limits); });
  }
  tally.add_tree(nodes);
  tally.end_request(request.method);
}

}  // namespace

std::vector<Request> read_osc(std::string_view packet, const RequestLimits& limits) {
  std::vector<OscMessage> messages = read_osc_packet(packet, limits.batch);
  BatchTally tally(limits);
  tally.check_size(messages.size());
  std::vector<Request> requests;
  for (OscMessage& message : messages) {
    // Answering an answer would start an endless exchange with whatever echoes.
    if (message.address == "/done" || message.address == "/error") continue;
    requests.push_back(unchecked_request(message));
    if (messages.size() > 1) add_to(tally, requests.back(), limits.tree);
  }
  for (Request& request : requests) attempt(request, [&] { check_request(request, limits.tree); });
  return requests;
}

Request read_osc_request(OscMessage message, const TreeLimits& limits) {
  Request request = unchecked_request(message);
  attempt(request, [&] { check_request(request, limits); });
  return request;
}

std::string write_osc_reply(const std::string& method, const Outcome& outcome, std::size_t largest) {
  const std::string address = "/" + method.substr(0, kLongestEcho);
  std::string reply = outcome.failure ? write_osc_error(address, explain(outcome.failure))
                                      : write_osc_message("/done", {address, to_text(outcome.result)});
  if (reply.size() <= largest) return reply;
  return write_osc_error(address,
                         {Code::kRefused,
                          "the reply has " + std::to_string(reply.size()) + " bytes, past the limit of " +
                              std::to_string(largest) + " for UDP; ask by TCP",
                          {}});
}

std::string write_osc_error(const std::string& address, const Failure& failure) {
  const std::string message = to_string(failure).substr(0, kLongestEcho);
  return write_osc_message("/error", {address, message, to_text(place_fields(failure.place))});
}

std::string write_osc_notification(const std::string& method, const json& params) {
  return write_osc_message("/" + method, {to_text(params)});
}

}  // namespace runnel::protocol
