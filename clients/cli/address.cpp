#include "clients/cli/address.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>

namespace runnel::cli {
namespace {

bool is_digit(unsigned char c) { return std::isdigit(c) != 0; }
bool is_host_character(unsigned char c) {
  return std::isalnum(c) != 0 || std::string_view(".-_:%").find(static_cast<char>(c)) != std::string::npos;
}

std::string_view without_url_parts(std::string_view text) {
  for (const std::string_view scheme : {"ws://", "http://"}) {
    if (text.starts_with(scheme)) text.remove_prefix(scheme.size());
  }
  for (const std::string_view ending : {"/", "/rpc"}) {
    if (text.ends_with(ending)) text.remove_suffix(ending.size());
  }
  return text;
}

}  // namespace

std::string Address::text() const {
  return (host.find(':') == std::string::npos ? host : "[" + host + "]") + ":" + std::to_string(port);
}

std::optional<Address> parse_address(std::string_view text) {
  std::string_view host = without_url_parts(text);
  std::optional<std::string_view> port;
  if (std::ranges::all_of(host, is_digit)) {
    port = host;
    host = "";
  } else if (std::ranges::count(host, ':') == 1 || host.find("]:") != std::string::npos) {
    port = host.substr(host.rfind(':') + 1);
    host = host.substr(0, host.rfind(':'));
  }
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  if (!std::ranges::all_of(host, is_host_character) || std::ranges::count(host, ':') == 1)
    return std::nullopt;

  Address address;
  if (!host.empty()) address.host = host;
  if (!port) return address;
  const auto [end, error] = std::from_chars(port->begin(), port->end(), address.port);
  if (error != std::errc() || end != port->end() || address.port < 1 || address.port > 65535)
    return std::nullopt;
  return address;
}

}  // namespace runnel::cli
