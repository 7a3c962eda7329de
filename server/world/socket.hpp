#pragma once

#include <chrono>
#include <string>
#include <utility>

#include "server/world/permissions.hpp"

namespace runnel::world {

inline constexpr std::chrono::seconds kTimeToConnect{5};

/// A descriptor that never blocks, and that no child process inherits.
class Socket {
 public:
  explicit Socket(int descriptor) : descriptor_(descriptor) {}
  Socket(Socket&& other) noexcept : descriptor_(other.release()) {}
  ~Socket();

  // These check the operator's permission first, and throw Error. `type` is SOCK_STREAM or SOCK_DGRAM.
  static Socket connect(const Permissions& permissions, const HostPort& peer, int type);
  static Socket listen_for_datagrams(const Permissions& permissions, const HostPort& local);

  int get() const { return descriptor_; }
  int release() { return std::exchange(descriptor_, -1); }

  /// `events` are poll's.
  bool await(short events, std::chrono::milliseconds most) const;

 private:
  int descriptor_;
};

/// What errno means.
std::string system_problem();

}  // namespace runnel::world
