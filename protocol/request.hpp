#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "protocol/methods.hpp"
#include "protocol/read.hpp"

namespace runnel::protocol {

/// JSON-RPC's error codes.
enum class Code : short {
  kParseError = -32700,
  kInvalidRequest = -32600,
  kMethodNotFound = -32601,
  kInvalidParams = -32602,
  kInternalError = -32603,
  kRefused = -32000,  // any plain Error: a mistake in a piece, a limit, a missing file
};

class RequestError : public Error {
 public:
  RequestError(Code code, const std::string& cause, Place where = {})
      : Error(cause, std::move(where)), code_(code) {}

  Code code() const { return code_; }

 private:
  Code code_;
};

struct RequestLimits {
  TreeLimits tree;
  std::size_t batch = 65536;        // requests in a batch or bundle
  std::size_t commands = SIZE_MAX;  // for the audio thread, among those

  /// Throws RequestError if so many more requests cannot be taken on just now.
  std::function<void(std::size_t requests)> check_room{};
};

/// One request, whichever way it came, checked against the table of methods.
struct Request {
  std::string method;
  nlohmann::json params = nlohmann::json::object();  // without the expression
  std::shared_ptr<const Tree> tree;
  std::optional<double> time;  // a bundle's time tag, in seconds since 1970
  std::exception_ptr failure;  // why it cannot be carried out
};

/// What came of a request: a result, or else a failure.
struct Outcome {
  nlohmann::json result;
  std::exception_ptr failure;
};

/// Throws RequestError, with the nearest name.
const Method& require_method(std::string_view name);

/// Checks the parameters, and reads the expression among them into `tree`. Throws Error.
void check_request(Request& request, const TreeLimits& limits);

struct Failure {
  Code code;
  std::string cause;
  Place place;
};

Failure explain(const std::exception_ptr& failure);

/// "piece.rnl:3:7: cause"
std::string to_string(const Failure& failure);

/// Those of `source`, `line`, `column` and `path` that are known.
nlohmann::json place_fields(const Place& place);

/// One line. Bytes that are not UTF-8 are replaced.
std::string to_text(const nlohmann::json& value);

/// A client's word in quotes, cut short if it is long.
std::string quote(std::string_view word);

}  // namespace runnel::protocol
