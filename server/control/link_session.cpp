#include "server/control/link_session.hpp"

#ifdef RUNNEL_LINK
#include <ableton/Link.hpp>
#else
#include "shared/error.hpp"
#endif

namespace runnel::control {

#ifdef RUNNEL_LINK

struct LinkSession::State {
  State(double beats_a_cycle, double cycles_per_second)
      : beats(beats_a_cycle), link(cycles_per_second * beats * 60) {}
  double beats;
  ableton::Link link;
};

LinkSession::LinkSession(double beats_a_cycle, double cycles_per_second)
    : state_(std::make_unique<State>(beats_a_cycle, cycles_per_second)) {
  state_->link.enable(true);
}

double LinkSession::cycles_per_second() const {
  return state_->link.captureAppSessionState().tempo() / 60 / state_->beats;
}

void LinkSession::propose(double cycles_per_second) {
  ableton::Link::SessionState session = state_->link.captureAppSessionState();
  session.setTempo(cycles_per_second * state_->beats * 60, state_->link.clock().micros());
  state_->link.commitAppSessionState(session);
}

double LinkSession::phase_after(std::chrono::duration<double> wait) const {
  const auto time =
      state_->link.clock().micros() + std::chrono::duration_cast<std::chrono::microseconds>(wait);
  return state_->link.captureAppSessionState().phaseAtTime(time, state_->beats) / state_->beats;
}

#else

struct LinkSession::State {};

LinkSession::LinkSession(double /*beats_a_cycle*/, double /*cycles_per_second*/) {
  throw Error(
      "--link needs a build with Ableton Link: install ableton-link-dev, and configure with "
      "-DRUNNEL_LINK=ON");
}

// There is never a session to ask.
double LinkSession::cycles_per_second() const { return 0; }
void LinkSession::propose(double /*cycles_per_second*/) {}
double LinkSession::phase_after(std::chrono::duration<double> /*wait*/) const { return 0; }

#endif

LinkSession::~LinkSession() = default;

}  // namespace runnel::control
