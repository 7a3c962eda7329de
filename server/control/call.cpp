#include "server/control/call.hpp"

#include <fmt/core.h>

#include <cmath>

#include "protocol/request.hpp"

namespace runnel::control {
namespace {

constexpr std::size_t kLongestLabel = 256;

[[noreturn]] void refuse(const Call& call, const char* name, std::string_view expected) {
  const nlohmann::json& given = *call.find(name);
  throw protocol::RequestError(
      protocol::Code::kInvalidParams,
      fmt::format("{}: \"{}\" must be {}, not {}", call.method, name, expected,
                  given.is_number() ? given.dump() : fmt::format("this {}", given.type_name())));
}

}  // namespace

const nlohmann::json* Call::find(const char* name) const {
  const auto found = params.find(name);
  return found == params.end() || found->is_null() ? nullptr : &*found;
}

std::optional<double> Call::number(const char* name, double least, double most) const {
  const nlohmann::json* value = find(name);
  if (value == nullptr) return std::nullopt;
  const double given = value->is_number() ? value->get<double>() : NAN;
  if (!(given >= least && given <= most))
    refuse(*this, name, fmt::format("a number from {} to {}", least, most));
  return given;
}

std::optional<std::uint64_t> Call::count(const char* name, std::uint64_t least, std::uint64_t most) const {
  const nlohmann::json* value = find(name);
  if (value == nullptr) return std::nullopt;
  const double rough = value->is_number() ? value->get<double>() : NAN;
  if (value->is_number_unsigned() || (rough >= 0 && rough < 0x1p64 && rough == std::floor(rough))) {
    const auto exact = value->get<std::uint64_t>();
    if (exact >= least && exact <= most) return exact;
  }
  refuse(*this, name, fmt::format("a whole number from {} to {}", least, most));
}

std::optional<std::string> Call::text(const char* name) const {
  const nlohmann::json* value = find(name);
  if (value == nullptr) return std::nullopt;
  if (!value->is_string()) refuse(*this, name, "a string");
  return value->get<std::string>();
}

std::optional<std::string> Call::label(const char* name) const {
  std::optional<std::string> given = text(name);
  if (given && (given->empty() || given->size() > kLongestLabel)) {
    refuse(*this, name, fmt::format("a string of 1 to {} bytes", kLongestLabel));
  }
  return given;
}

language::TreePointer Call::required_tree() const {
  if (!tree) throw Error(method + R"( needs the parameter "expr" or "text")");
  return tree;
}

}  // namespace runnel::control
