#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace runnel::engine {

enum class ParameterKind : std::uint8_t {
  kAny,
  kNumber,
  kSignal,  // a number, or a stream or list of numbers
  kStream,  // a stream, a list, or a number standing for a constant
  kFunction,
  kList,
  kRecord,
  kString,
  kPattern,
};

std::string_view name_of(ParameterKind kind);

struct Parameter {
  enum class Role : std::uint8_t {
    kRequired,
    kOptional,  // may be left out, from the right
    kRest,      // any number of arguments
    kOption,    // a field of the record that follows the other arguments
  };
  enum class Timing : std::uint8_t {
    kNow,
    kWhenReached,  // evaluated each time the stream gets to it
    kWhenNeeded,   // evaluated once, when first played
    kIfRecursive,  // as kWhenReached where it leads back to itself; otherwise now
  };

  std::string_view name;
  ParameterKind kind = ParameterKind::kAny;
  Role role = Role::kRequired;
  Timing timing = Timing::kNow;
  std::string_view fallback;  // the default, as JSON text; empty when there is none
};

/// What users are told about an operation: the source of `describe`, the manual and the bindings.
struct OperationInfo {
  std::string_view name;
  std::vector<std::string_view> aliases;
  std::string_view family;
  std::vector<Parameter> parameters;
  std::string_view result;  // "stream", "number", "pattern", "any" ...
  std::string_view ends;    // when a resulting stream ends; empty for other results
  std::string_view help;
  std::string_view example;  // a whole piece, in the text spelling
};

/// Every built-in operation, by family and then in order of declaration.
const std::vector<const OperationInfo*>& all_operations();

}  // namespace runnel::engine
