#pragma once

#include <cstdint>
#include <map>

namespace runnel::control {

struct Daemon;
struct Play;
class Service;

/// Decides when an overload costs voices, and whose. It goes by the audio thread's processor time, so a
/// piece is not blamed when other programs hold the processor. A decision travels as a command, and so a
/// journal holds it. The control thread's.
class Shedder {
 public:
  Shedder(Daemon& daemon, Service& service) : daemon_(daemon), service_(service) {}

  /// To be called often.
  void watch();

 private:
  struct Reading {
    double processor_seconds = 0;
    double sound_seconds = 0;
    std::map<std::uint64_t, double> seconds_by_play;
  };

  /// The times running that one play alone has needed more than real time.
  struct Strikes {
    std::uint64_t play = 0;
    int count = 0;
    double latest = 0;
  };

  void relieve(const Reading& now, double load);
  void shed(const Play& play, double share, double load);
  void stop(Play& play, double own_load);

  Daemon& daemon_;
  Service& service_;
  Reading level_;  // the last time that the audio thread was keeping up
  Strikes strikes_;
  bool asking_ = false;
  double settled_ = 0;  // when the last decision has had its effect
};

}  // namespace runnel::control
