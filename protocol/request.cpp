#include "protocol/request.hpp"

#include <algorithm>
#include <cmath>

#include "protocol/json.hpp"
#include "shared/nearest_name.hpp"

namespace runnel::protocol {
namespace {

using nlohmann::json;

constexpr std::size_t kLongestQuote = 80;
constexpr std::array kTreeCompanions{Parameter{"text", Type::kString, ""},
                                     Parameter{"source", Type::kString, ""}};

[[noreturn]] void reject(const std::string& cause) { throw RequestError(Code::kInvalidParams, cause); }

/// The nearest name, or else all of them.
std::string advice(std::string_view name, const std::vector<std::string_view>& names) {
  std::string words = did_you_mean(name.substr(0, kLongestQuote), names);
  if (!words.empty()) return words;
  for (const std::string_view known : names)
    words.append(words.empty() ? "; there are: " : ", ").append(known);
  return words.empty() ? "; it takes none" : words;
}

/// What was expected, or null if `value` fits.
const char* mismatch(Type type, const json& value) {
  switch (type) {
    case Type::kNumber:
      return value.is_number() && std::isfinite(value.get<double>()) ? nullptr : "a number";
    case Type::kInteger:
      return value.is_number() && std::fmod(value.get<double>(), 1) == 0 ? nullptr : "a whole number";
    case Type::kBoolean:
      return value.is_boolean() ? nullptr : "true or false";
    case Type::kString:
      return value.is_string() ? nullptr : "a string";
    case Type::kBytes:
      return value.is_string() ? nullptr : "a string of base64";
    case Type::kList:
      return value.is_array() ? nullptr : "an array";
    default:
      return nullptr;
  }
}

std::string show(const json& value) {
  if (value.is_string()) return "the string " + quote(value.get_ref<const std::string&>());
  if (value.is_structured()) return std::string("an ") + value.type_name();
  if (value.is_number() && !std::isfinite(value.get<double>())) return std::to_string(value.get<double>());
  return value.dump();
}

void check_parameter(const Method& method, const std::string& name, const json& value) {
  std::vector<Parameter> known = method.parameters;
  if (std::ranges::count(known, Type::kTree, &Parameter::type) > 0) {
    known.insert(known.end(), kTreeCompanions.begin(), kTreeCompanions.end());
  }
  const auto parameter = std::ranges::find(known, name, &Parameter::name);
  if (parameter == known.end()) {
    std::vector<std::string_view> names(known.size());
    std::ranges::transform(known, names.begin(), &Parameter::name);
    reject(std::string(method.name) + " has no parameter " + quote(name) + advice(name, names));
  }
  const char* expected = value.is_null() ? nullptr : mismatch(parameter->type, value);
  if (expected != nullptr) {
    reject(std::string(method.name) + ": " + quote(name) + " must be " + expected + ", not " + show(value));
  }
}

json take(json& params, std::string_view name) {
  const auto found = params.find(name);
  if (found == params.end()) return {};
  json value = std::move(*found);
  params.erase(found);
  return value;
}

void read_tree(Request& request, const Parameter& parameter, const TreeLimits& limits) {
  const json tree = take(request.params, parameter.name);
  const json text = take(request.params, "text");
  const json source = take(request.params, "source");
  const std::string either = quote(parameter.name) + " (a tree) or \"text\"";
  if (!tree.is_null() && !text.is_null()) reject(request.method + " takes " + either + ", not both");
  if (tree.is_null() && text.is_null()) {
    if (parameter.required) reject(request.method + " needs the parameter " + either);
    return;
  }
  if (request.method == "play" && tree.is_string()) {
    reject(R"(play: "expr" is a string, which makes no sound; give a written piece as "text")");
  }
  const std::string name = source.is_null() ? "" : source.get<std::string>();
  request.tree =
      std::make_shared<Tree>(text.is_null() ? read_json(tree, name, limits)
                                            : read_piece(text.get_ref<const std::string&>(), name, limits));
}

}  // namespace

const Method& require_method(std::string_view name) {
  if (const Method* method = find_method(name)) return *method;
  std::vector<std::string_view> names(methods().size());
  std::ranges::transform(methods(), names.begin(), &Method::name);
  throw RequestError(Code::kMethodNotFound, "unknown method " + quote(name) + advice(name, names));
}

void check_request(Request& request, const TreeLimits& limits) {
  const Method& method = require_method(request.method);
  if (!request.params.is_object()) {
    reject(request.method + ": \"params\" must be an object of named parameters, not " +
           show(request.params));
  }
  for (const auto& [name, value] : request.params.items()) check_parameter(method, name, value);
  for (const Parameter& parameter : method.parameters) {
    const auto given = request.params.find(parameter.name);
    if (parameter.type == Type::kTree) {
      read_tree(request, parameter, limits);
    } else if (parameter.required && (given == request.params.end() || given->is_null())) {
      reject(request.method + " needs the parameter " + quote(parameter.name));
    }
  }
}

Failure explain(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const RequestError& error) {
    return {error.code(), error.what(), error.place()};
  } catch (const Error& error) {
    return {Code::kRefused, error.what(), error.place()};
  } catch (const std::exception& error) {
    return {Code::kInternalError, std::string("internal error: ") + error.what(), {}};
  }
}

std::string to_string(const Failure& failure) {
  const std::string place = runnel::to_string(failure.place);
  return place.empty() ? failure.cause : place + ": " + failure.cause;
}

json place_fields(const Place& place) {
  json fields = json::object();
  if (!place.source.empty()) fields["source"] = place.source;
  if (place.line > 0) fields.update({{"line", place.line}, {"column", place.column}});
  if (place.known && place.line == 0) fields["path"] = place.path;
  return fields;
}

std::string to_text(const json& value) { return value.dump(-1, ' ', false, json::error_handler_t::replace); }

std::string quote(std::string_view word) {
  return to_text(std::string(word.substr(0, kLongestQuote)) + (word.size() > kLongestQuote ? "..." : ""));
}

}  // namespace runnel::protocol
