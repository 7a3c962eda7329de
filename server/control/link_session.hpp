#pragma once

#include <chrono>
#include <memory>

namespace runnel::control {

/// A member of an Ableton Link session, counting in cycles. Link has an Asio of its own, so this is all that
/// the rest of the daemon sees of it.
class LinkSession {
 public:
  /// Throws Error in a build without Link.
  LinkSession(double beats_a_cycle, double cycles_per_second);
  ~LinkSession();
  LinkSession(const LinkSession&) = delete;
  LinkSession& operator=(const LinkSession&) = delete;

  double cycles_per_second() const;
  void propose(double cycles_per_second);

  /// How far into its cycle the session is, some seconds from now.
  double phase_after(std::chrono::duration<double> wait) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace runnel::control
