#include "protocol/rpc.hpp"

#include <span>

#include "protocol/bulk.hpp"
#include "protocol/ordered_json.hpp"
#include "shared/decoded_view.hpp"
#include "shared/nearest_name.hpp"

namespace runnel::protocol {
namespace {

using nlohmann::json;

[[noreturn]] void reject(const std::string& cause) { throw RequestError(Code::kInvalidRequest, cause); }

/// A mistake is looked for in the whole message, since its place in the rest would mislead.
json parse_around(std::string_view text, const Bulk& bulk, const TreeLimits& limits) {
  try {
    if (!bulk.parameters.empty()) return parse_json_with_trees(bulk.rest, "", limits, TreesAre::kInRequests);
  } catch (const Error&) {
    for (const Bulk::Parameter& parameter : bulk.parameters) {
      if (parameter.refusal) throw Error(*parameter.refusal);
    }
  }
  return parse_json_with_trees(text, "", limits, TreesAre::kInRequests);
}

json parse(std::string_view bytes, const RequestLimits& limits, Bulk& bulk) {
  try {
    std::string storage;
    const std::string_view text = decoded_view(bytes, "", storage);
    bulk = take_bulk(text, limits);
    return parse_around(text, bulk, limits.tree);
  } catch (const RequestError&) {
    throw;
  } catch (const Error& error) {
    throw RequestError(Code::kParseError, error.what(), error.place());
  }
}

/// Gives a request the parameters that the parser was spared, or throws why it cannot have them.
void restore(Request& request, std::span<Bulk::Parameter> parameters) {
  if (!request.params.is_object()) return;
  for (Bulk::Parameter& parameter : parameters) {
    if (parameter.refusal) {
      Place place = parameter.refusal->place();
      if (const json& source = request.params["source"]; source.is_string()) place.source = source;
      throw Error(parameter.refusal->what(), place);
    }
    if (json& value = request.params[parameter.name]; value.is_null()) value = std::move(parameter.text);
  }
}

void check_members(const json& object) {
  static const std::vector<std::string_view> members{"jsonrpc", "method", "params", "id"};
  if (const auto version = object.find("jsonrpc"); version == object.end() || *version != "2.0") {
    reject(R"(a request needs "jsonrpc": "2.0")");
  }
  // Ignoring a misspelt "params" would turn stopping one slot into stopping them all.
  for (const auto& [name, value] : object.items()) {
    if (std::ranges::find(members, name) != members.end()) continue;
    const std::string nearest = did_you_mean(name, members);
    reject("a request has no member " + quote(name) +
           (nearest.empty() ? "; parameters go in \"params\"" : nearest));
  }
  if (!object.contains("method") || !object["method"].is_string())
    reject(R"(a request needs a "method", as a string)");
}

/// What is no request at all is answered even without an id, so `id` is cleared only once that is ruled out.
void read_envelope(json& object, Request& request, std::optional<json>& id) {
  if (!object.is_object())
    reject(R"(a request is an object, like {"jsonrpc": "2.0", "id": 1, "method": "status"})");
  if (const auto given = object.find("id"); given != object.end()) {
    if (given->is_structured() || given->is_boolean()) reject(R"("id" must be a number or a string)");
    id = *given;
  }
  check_members(object);
  json& params = object["params"];
  if (!params.is_null() && !params.is_structured()) reject(R"("params" must be an object)");
  request.method = object["method"];
  if (!params.empty()) request.params = std::move(params);
  if (!object.contains("id")) id.reset();
}

void add_request(RpcMessage& message, json& object, Bulk& bulk, const TreeLimits& limits) {
  const auto spared =
      std::ranges::equal_range(bulk.parameters, message.requests.size(), {}, &Bulk::Parameter::request);
  Request& request = message.requests.emplace_back();
  try {
    read_envelope(object, request, message.envelope.ids.emplace_back(json()));
    restore(request, spared);
    check_request(request, limits);
  } catch (const Error&) {
    request.failure = std::current_exception();
    request.params = json::object();
  }
}

std::string reply(const json& id, const char* member, const json& value) {
  return R"({"jsonrpc":"2.0","id":)" + to_text(id) + ",\"" + member + "\":" + to_text(value) + "}";
}

std::string error_reply(const json& id, const Failure& failure) {
  return reply(id, "error",
               {{"code", static_cast<int>(failure.code)},
                {"message", failure.cause},
                {"data", place_fields(failure.place)}});
}

}  // namespace

RpcMessage read_rpc(std::string_view bytes, const RequestLimits& limits) {
  Bulk bulk;
  json value = parse(bytes, limits, bulk);
  RpcMessage message;
  message.envelope.batch = value.is_array();
  if (!message.envelope.batch) {
    add_request(message, value, bulk, limits.tree);
    return message;
  }
  if (value.empty()) reject("a batch needs at least one request");
  for (json& object : value) add_request(message, object, bulk, limits.tree);
  return message;
}

std::string write_rpc_reply(const RpcEnvelope& envelope, const std::vector<Outcome>& outcomes) {
  std::string text;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    const std::optional<json>& id = envelope.ids.at(i);
    if (!id) continue;
    if (!text.empty()) text += ',';
    text += outcomes[i].failure ? error_reply(*id, explain(outcomes[i].failure))
                                : reply(*id, "result", outcomes[i].result);
  }
  return envelope.batch && !text.empty() ? "[" + text + "]" : text;
}

std::string write_rpc_error(const Failure& failure) { return error_reply(json(), failure); }

std::string write_rpc_notification(std::string_view method, const json& params) {
  return R"({"jsonrpc":"2.0","method":)" + to_text(method) + R"(,"params":)" + to_text(params) + "}";
}

}  // namespace runnel::protocol
