#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/net/site.hpp"

namespace runnel::net {

/// An IP address, or a network such as 192.168.1.0/24.
class AddressRange {
 public:
  static std::optional<AddressRange> parse(std::string_view text);
  bool contains(const AddressRange& address) const;

 private:
  std::array<unsigned char, 16> bytes_{};  // IPv4 in its IPv6 form
  std::size_t prefix_bits_ = 128;
};

bool is_loopback(std::string_view address);

/// The value of a name in a query string, with its %XX escapes undone.
std::string query_value(std::string_view query, std::string_view name);

struct AccessOptions {
  std::string token;
  std::vector<std::string> hosts;        // further names by which clients reach the daemon
  std::vector<std::string> origins;      // of other sites whose pages may drive it
  std::vector<std::string> osc_senders;  // none stands for loopback
};

/// Who may control the daemon.
class Access {
 public:
  struct Refusal {
    unsigned status;
    std::string cause;
  };

  /// `exposed` says that it listens beyond loopback. Throws Error for options that make no sense.
  Access(AccessOptions options, bool exposed);

  /// Keeps web pages out, also those that point a name of their own at this machine.
  std::optional<Refusal> check_host_and_origin(const HttpRequest& request) const;
  std::optional<Refusal> check_token(const HttpRequest& request) const;

  bool allows_origin(const HttpRequest& request) const;
  bool allows_osc(std::string_view sender) const;

 private:
  bool allows_host(std::string_view host) const;

  AccessOptions options_;
  std::vector<AddressRange> osc_senders_;
  bool exposed_;
};

}  // namespace runnel::net
