#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "server/net/access.hpp"
#include "server/world/options.hpp"

namespace runnel::world {

struct HostPort {
  std::string host;
  std::string port;

  /// From "9000", "host:9000" or "[::1]:9000". A port alone, like "localhost", is on 127.0.0.1. Throws Error.
  static HostPort parse(std::string_view text);

  std::string text() const {
    return (host.find(':') == std::string::npos ? host : "[" + host + "]") + ":" + port;
  }
};

/// The operator's allow-lists. Everything throws Error.
class Permissions {
 public:
  explicit Permissions(const Options& options);

  /// A name must be listed as a name, and is not looked up otherwise: a look-up is already a message out.
  void check_host(std::string_view host) const;
  void check_listening(const std::string& address) const;

 private:
  std::vector<std::string> names_{"localhost"};
  std::vector<net::AddressRange> hosts_;
  std::vector<net::AddressRange> listening_;
};

}  // namespace runnel::world
