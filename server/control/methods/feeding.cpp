#include "server/control/methods/methods.hpp"

namespace runnel::control {

Task plan_feed(Daemon& daemon, const Call& call) {
  // At once, since an earlier request of the same client may be waiting for these elements.
  const nlohmann::json result =
      daemon.workshop.feeds().push(call.required("name", call.label("name")), call.params);
  return {.answer = [result](std::int64_t /*frame*/) { return result; }};
}

}  // namespace runnel::control
