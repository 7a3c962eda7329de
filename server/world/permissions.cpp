#include "server/world/permissions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "shared/error.hpp"
#include "shared/lower_case.hpp"

namespace runnel::world {
namespace {

using net::AddressRange;

std::string plain_host(std::string_view host) {
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  return lower_case(host);
}

bool is_spelt_with(std::string_view text, std::string_view marks) {
  return !text.empty() && std::ranges::all_of(text, [&](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || marks.find(c) != std::string_view::npos;
  });
}

bool is_name(std::string_view text) { return is_spelt_with(text, ".-_"); }

bool is_among(const std::vector<AddressRange>& ranges, const std::string& text) {
  const auto address = is_spelt_with(text, ".:") ? AddressRange::parse(text) : std::nullopt;
  return address &&
         std::ranges::any_of(ranges, [&](const AddressRange& range) { return range.contains(*address); });
}

}  // namespace

HostPort HostPort::parse(std::string_view text) {
  const std::size_t colon = text.rfind(':');
  const std::string host = colon == std::string_view::npos ? "localhost" : plain_host(text.substr(0, colon));
  const std::string_view digits = text.substr(colon + 1);
  int port = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), port);
  if (error != std::errc() || end != digits.data() + digits.size() || port < 1 || port > 65535 ||
      host.empty())
    throw Error("expected a port from 1 to 65535, or \"host:port\"");
  return {host == "localhost" ? "127.0.0.1" : host, std::to_string(port)};
}

Permissions::Permissions(const Options& options) {
  for (const char* loopback : {"127.0.0.1", "::1"}) hosts_.push_back(*AddressRange::parse(loopback));
  listening_ = hosts_;
  for (const std::string& given : options.hosts) {
    const std::string host = plain_host(given);
    if (const auto range = AddressRange::parse(host)) {
      hosts_.push_back(*range);
    } else if (is_name(host.starts_with("*.") ? host.substr(2) : host)) {
      names_.push_back(host);
    } else {
      throw Error(
          fmt::format("--allow-peer expected a name such as example.org or *.example.org, an address, "
                      "or a network such as 192.168.1.0/24, but got \"{}\"",
                      given));
    }
  }
  for (const std::string& given : options.listening) {
    const auto range = AddressRange::parse(plain_host(given));
    if (!range)
      throw Error(fmt::format("--allow-listen expected an address such as 0.0.0.0, but got \"{}\"", given));
    listening_.push_back(*range);
  }
}

void Permissions::check_host(std::string_view given) const {
  const std::string host = plain_host(given);
  const auto covers = [&](const std::string& name) {
    return name.starts_with("*.") ? host.ends_with(name.substr(1)) : host == name;
  };
  if (is_among(hosts_, host) || (is_name(host) && std::ranges::any_of(names_, covers))) return;
  throw Error(
      fmt::format("the host {0} is not allowed; the operator can allow it with --allow-peer {0}", host));
}

void Permissions::check_listening(const std::string& address) const {
  if (is_among(listening_, address)) return;
  throw Error(fmt::format(
      "listening on {0} is not allowed; the operator can allow it with --allow-listen {0}", address));
}

}  // namespace runnel::world
