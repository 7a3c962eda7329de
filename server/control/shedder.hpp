#pragma once

#include <cstdint>

namespace runnel::control {

struct Daemon;
class Service;

/// Decides when an overload costs voices. The decision travels as a command, so a journal holds it.
/// The control thread's.
class Shedder {
 public:
  Shedder(Daemon& daemon, Service& service) : daemon_(daemon), service_(service) {}

  /// To be called often.
  void watch();

 private:
  struct Reading {
    double time = 0;  // 0 while there is no overload
    double processor_time = 0;
    std::int64_t frame = 0;
  };

  void shed(double load, std::int64_t frame);

  Daemon& daemon_;
  Service& service_;
  Reading since_;
};

}  // namespace runnel::control
