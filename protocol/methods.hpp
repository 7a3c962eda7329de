#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string_view>
#include <vector>

namespace runnel::protocol {

/// A kTree is an expression, which may also be given as `text`, with a `source` to name it in errors.
enum class Type : char { kNumber, kInteger, kBoolean, kString, kBytes, kList, kTree, kAny };

struct Parameter {
  std::string_view name;
  Type type;
  std::string_view help;
  bool required = false;
};

/// What a method takes. The checking of requests, OSC, `describe` and schema.json all come from these.
struct Method {
  std::string_view name;
  std::string_view help;
  std::vector<Parameter> parameters{};  // in the order of OSC's arguments
};

const std::vector<Method>& methods();

/// Null for an unknown name.
const Method* find_method(std::string_view name);

/// The table, as `describe` gives it.
nlohmann::json describe_methods();

}  // namespace runnel::protocol
