#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace runnel::audience {

/// What gateways and the daemon tell each other: a letter, a gateway's name, the number of one of its
/// connections, and after a line break the body.
struct Parcel {
  enum Kind : char {
    kOpen = 'o',     // up: the body is the phone's token
    kMessage = 'm',  // either way
    kTooLong = 't',  // up
    kClose = 'c',    // either way
    kRoll = 'r',     // up, each second: the body lists the open connections
    kWho = 'w',      // down: the daemon does not know this connection
    kCount = 'n',    // down, in answer to a roll: the number is that of all members
  };

  char kind = 0;
  std::string_view gateway;
  std::uint64_t line = 0;
  std::string_view body{};
};

/// A connection to NATS, which dials again for ever. Any thread may use it.
class Broker {
 public:
  struct Options {
    std::string url;
    std::string subject;                         // to listen to
    std::function<void(const Parcel&)> receive;  // on a thread of the library's
    std::function<void(const std::string&)> tell;
  };

  /// The broker need not be up yet. Throws Error.
  explicit Broker(Options options);
  ~Broker();

  /// Never waits. While the broker is away the parcel is dropped: it would be stale by the time it came.
  void send(const std::string& subject, const Parcel& parcel);

  /// Nothing is received after this.
  void stop();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

inline std::string subject_up(const std::string& show) { return "runnel." + show + ".up"; }
inline std::string subject_down(const std::string& show, std::string_view gateway) {
  return "runnel." + show + ".down." + std::string(gateway);
}

}  // namespace runnel::audience
