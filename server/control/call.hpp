#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "server/language/compiler.hpp"

namespace runnel::control {

/// Whoever sent a request, by whatever transport. Any thread may use it.
class Caller {
 public:
  virtual ~Caller() = default;

  /// The same for all requests that must keep their order.
  virtual std::uint64_t id() const = 0;

  virtual bool connected() const = 0;
  virtual void notify(const std::string& method, const nlohmann::json& params) = 0;
};

/// One request. The accessors give nothing for an absent parameter, and throw Error for a wrong one.
struct Call {
  std::string method;
  nlohmann::json params = nlohmann::json::object();
  language::TreePointer tree;  // from `expr` or `text`
  std::optional<double> time;  // an OSC bundle's time tag, in seconds since 1970
  std::exception_ptr failure;  // why it could not be read
  std::shared_ptr<Caller> caller;

  const nlohmann::json* find(const char* name) const;
  std::optional<double> number(const char* name, double least, double most) const;
  std::optional<std::uint64_t> count(const char* name, std::uint64_t least, std::uint64_t most) const;
  std::optional<std::string> text(const char* name) const;

  /// Text that names something: 1 to 256 bytes.
  std::optional<std::string> label(const char* name) const;

  template <typename Value>
  Value required(const char* name, std::optional<Value> value) const {
    if (!value) throw Error(method + " needs the parameter \"" + name + "\"");
    return *std::move(value);
  }

  language::TreePointer required_tree() const;
};

}  // namespace runnel::control
