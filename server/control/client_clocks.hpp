#pragma once

#include <cstdint>
#include <map>
#include <memory>

namespace runnel::control {

class Caller;

/// What is known of a client's time of day. All is in seconds, and an offset is the daemon's time less the
/// client's.
struct ClientClock {
  double first_asked = 0;  // 0 until it has told its time
  double first_offset = 0;
  double correction = 0;  // added to its time tags
  bool warned = false;
  std::shared_ptr<Caller> caller;  // a sender on UDP keeps its id only while it is held
  std::uint64_t used = 0;
};

/// By client. The control thread's.
class ClientClocks {
 public:
  /// Senders on UDP never say goodbye, so the one that has been quiet longest makes room.
  ClientClock& of(std::uint64_t client) {
    if (clocks_.size() == kMost && !clocks_.contains(client)) {
      auto oldest = clocks_.begin();
      for (auto each = oldest; each != clocks_.end(); ++each) {
        if (each->second.used < oldest->second.used) oldest = each;
      }
      clocks_.erase(oldest);
    }
    ClientClock& clock = clocks_[client];
    clock.used = ++uses_;
    return clock;
  }

  /// Whether to complain now of a client's time tags: once for each. A sender on UDP that has never called
  /// `clock` is not held, and so may have a new id for each packet. Warnings are therefore also kept apart
  /// in time.
  bool may_warn(ClientClock& clock, double now) {
    if (clock.warned || now - last_warning_ <= kSecondsBetweenWarnings) return false;
    clock.warned = true;
    last_warning_ = now;
    return true;
  }

 private:
  static constexpr std::size_t kMost = 1024;
  static constexpr double kSecondsBetweenWarnings = 10;

  std::map<std::uint64_t, ClientClock> clocks_;
  std::uint64_t uses_ = 0;
  double last_warning_ = 0;
};

}  // namespace runnel::control
