#pragma once

#include <cstdint>

#include "server/control/link_session.hpp"
#include "server/control/service.hpp"

namespace runnel::control {

/// Keeps the transport's tempo and phase with a Link session, by the same `tempo` requests that any client
/// could send. A tempo that a client sets goes out to the session. The control thread's.
class SharedTempo {
 public:
  SharedTempo(double beats_a_cycle, Daemon& daemon, Service& service);

  /// To be called on each turn of the service.
  void follow();

 private:
  void request(double cycles_per_second, double nudge);

  Daemon& daemon_;
  Service& service_;
  double agreed_;  // cycles a second
  LinkSession session_;
  bool waiting_ = false;          // for the answer to a request
  std::int64_t landed_ = 0;       // the frame of the last request
  std::int64_t steady_from_ = 0;  // the frame by which the last nudge is over
};

}  // namespace runnel::control
