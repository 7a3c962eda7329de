#pragma once

#include "server/control/call.hpp"

namespace runnel::control {

/// A caller that is no connection. Those of one name count as one client.
inline std::shared_ptr<Caller> own_caller(const std::string& name) {
  class OwnCaller final : public Caller {
   public:
    explicit OwnCaller(std::uint64_t id) : id_(id) {}
    std::uint64_t id() const override { return id_; }
    bool connected() const override { return true; }
    void notify(const std::string& /*method*/, const nlohmann::json& /*params*/) override {}

   private:
    std::uint64_t id_;
  };
  return std::make_shared<OwnCaller>(std::hash<std::string>()(name) | std::uint64_t{1} << 63U);
}

/// A request that the daemon makes of itself. Those of one method keep their order, and wait for no others.
inline Call own_call(const std::string& method, nlohmann::json params, language::TreePointer tree = nullptr) {
  Call call;
  call.method = method;
  call.params = std::move(params);
  call.tree = std::move(tree);
  call.caller = own_caller(method);
  return call;
}

}  // namespace runnel::control
