#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace runnel::cli {

struct Address {
  std::string host = "127.0.0.1";
  int port = 7770;

  /// "host:port", with an IPv6 host in brackets.
  std::string text() const;
};

/// Reads `host:port`, `host`, `port`, `[::1]:port`, or the URL that the daemon prints.
std::optional<Address> parse_address(std::string_view text);

}  // namespace runnel::cli
