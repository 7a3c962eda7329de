#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "clients/cli/address.hpp"

namespace runnel::cli {

/// A runneld on a free port, which lives as long as this object, and never outlives this process.
class PrivateDaemon {
 public:
  /// Returns once it listens. Throws ConnectionError, with the daemon's last words, if it does not.
  explicit PrivateDaemon(const std::vector<std::string>& flags);
  PrivateDaemon(const PrivateDaemon&) = delete;
  PrivateDaemon& operator=(const PrivateDaemon&) = delete;
  ~PrivateDaemon() { stop(); }

  const Address& address() const { return address_; }

 private:
  void stop() const;

  pid_t process_ = 0;
  Address address_;
};

}  // namespace runnel::cli
