#pragma once

#include <atomic>
#include <cstdint>
#include <string>

namespace runnel::net {

/// The other end of a connection, or one UDP address. Any thread may use it, for as long as its Loop exists.
class Peer {
 public:
  virtual ~Peer() = default;

  /// No two peers share one.
  std::uint64_t id() const { return id_; }

  /// False once it has gone. A peer that has only finished sending still gets its replies.
  virtual bool connected() const = 0;

  /// Sends one message, and never waits. A peer that falls too far behind is disconnected.
  virtual void send(std::string message) = 0;

 private:
  static inline std::atomic<std::uint64_t> last_id_{0};
  std::uint64_t id_ = ++last_id_;
};

}  // namespace runnel::net
