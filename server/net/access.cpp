#include "server/net/access.hpp"

#include <arpa/inet.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>

#include "shared/error.hpp"
#include "shared/lower_case.hpp"

namespace runnel::net {
namespace {

bool read_number(std::string_view digits, std::size_t& number, int base) {
  const char* end = digits.data() + digits.size();
  const auto result = std::from_chars(digits.data(), end, number, base);
  return result.ec == std::errc() && result.ptr == end;
}

/// A Host header without its port and brackets.
std::string name_in(std::string_view host) {
  const std::size_t colon = host.rfind(':');
  if (colon != std::string_view::npos &&
      host.find_first_not_of("0123456789", colon + 1) == std::string_view::npos) {
    host = host.substr(0, colon);
  }
  return lower_case(host.starts_with('[') && host.ends_with(']') ? host.substr(1, host.size() - 2) : host);
}

/// Takes as long wherever the two differ.
bool same_secret(std::string_view given, std::string_view secret) {
  std::size_t difference = given.size() ^ secret.size();
  for (std::size_t i = 0; i < given.size(); ++i)
    difference |= given[i] != secret[i % secret.size()] ? 1U : 0U;
  return difference == 0;
}

std::string machine_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

}  // namespace

std::optional<AddressRange> AddressRange::parse(std::string_view text) {
  const std::size_t slash = text.find('/');
  std::string address(text.substr(0, std::min(slash, text.find('%'))));
  const bool is_v4 = address.find(':') == std::string::npos;
  if (is_v4) address.insert(0, "::ffff:");
  AddressRange range;
  if (is_v4 && address.find('.') == std::string::npos) return std::nullopt;
  if (inet_pton(AF_INET6, address.c_str(), range.bytes_.data()) != 1) return std::nullopt;
  if (slash == std::string_view::npos) return range;
  std::size_t bits = 0;
  if (!read_number(text.substr(slash + 1), bits, 10) || bits > (is_v4 ? 32 : 128)) return std::nullopt;
  range.prefix_bits_ = is_v4 ? 96 + bits : bits;
  return range;
}

bool AddressRange::contains(const AddressRange& address) const {
  for (std::size_t bit = 0; bit < prefix_bits_; ++bit) {
    const unsigned difference = bytes_.at(bit / 8) ^ address.bytes_.at(bit / 8);
    if ((difference & 0x80U >> bit % 8) != 0) return false;
  }
  return true;
}

bool is_loopback(std::string_view address) {
  const auto parsed = AddressRange::parse(address);
  return parsed && std::ranges::any_of(std::array{"127.0.0.0/8", "::1"}, [&](const char* range) {
           const auto loopback = AddressRange::parse(range);
           return loopback && loopback->contains(*parsed);
         });
}

std::string query_value(std::string_view query, std::string_view name) {
  const std::string key = "&" + std::string(name) + "=";
  const std::size_t start = ("&" + std::string(query)).find(key);
  if (start == std::string::npos) return {};
  query.remove_prefix(start + key.size() - 1);
  std::string value;
  for (std::size_t i = 0; i < query.size() && query[i] != '&'; ++i) {
    std::size_t byte = 0;
    const bool escaped =
        query[i] == '%' && i + 2 < query.size() && read_number(query.substr(i + 1, 2), byte, 16);
    value += escaped ? static_cast<char>(byte) : query[i];
    if (escaped) i += 2;
  }
  return value;
}

Access::Access(AccessOptions options, bool exposed) : options_(std::move(options)), exposed_(exposed) {
  if (exposed && options_.token.empty()) {
    throw Error("listening beyond loopback needs a token: give --token, or set RUNNEL_TOKEN");
  }
  if (exposed) options_.hosts.insert(options_.hosts.end(), {machine_name(), machine_name() + ".local"});
  for (std::string& host : options_.hosts) host = name_in(host);
  for (std::string& origin : options_.origins) {
    if (origin != "null" && origin.find("://") == std::string::npos) {
      throw Error("--allow-origin takes an origin like http://localhost:8000, not \"" + origin + "\"");
    }
    origin = lower_case(origin.substr(0, origin.find('/', origin.find("://") + 3)));
  }
  for (const std::string& sender : options_.osc_senders) {
    if (const auto range = AddressRange::parse(sender)) {
      osc_senders_.push_back(*range);
    } else if (sender != "localhost") {
      throw Error("--allow-osc takes an address, a network like 192.168.1.0/24, or localhost, not \"" +
                  sender + "\"");
    }
  }
}

bool Access::allows_host(std::string_view host) const {
  const std::string name = name_in(host);
  if (name == "localhost" || std::ranges::count(options_.hosts, name) > 0) return true;
  return exposed_ ? AddressRange::parse(name).has_value() : is_loopback(name);
}

bool Access::allows_origin(const HttpRequest& request) const {
  const std::string origin = lower_case(request.origin);
  const std::string host = lower_case(request.host);
  return std::ranges::count(options_.origins, origin) > 0 ||
         (allows_host(host) && (origin == "http://" + host || origin == "https://" + host));
}

std::optional<Access::Refusal> Access::check_host_and_origin(const HttpRequest& request) const {
  if (!allows_host(request.host)) {
    return Refusal{403, "the Host \"" + request.host + "\" is not one of this daemon's names (--allow-host)"};
  }
  if (!request.origin.empty() && !allows_origin(request)) {
    return Refusal{403, "pages from the Origin \"" + request.origin + "\" are not allowed (--allow-origin)"};
  }
  return std::nullopt;
}

std::optional<Access::Refusal> Access::check_token(const HttpRequest& request) const {
  if (options_.token.empty()) return std::nullopt;
  constexpr std::string_view kScheme = "bearer ";
  const std::string given = lower_case(request.authorization).starts_with(kScheme)
                                ? request.authorization.substr(kScheme.size())
                                : query_value(request.query, "token");
  if (same_secret(given, options_.token)) return std::nullopt;
  return Refusal{401, given.empty()
                          ? "this daemon needs its token, as \"Authorization: Bearer TOKEN\" or ?token=TOKEN"
                          : "the token is wrong"};
}

bool Access::allows_osc(std::string_view sender) const {
  const std::vector<std::string>& listed = options_.osc_senders;
  if ((listed.empty() || std::ranges::count(listed, "localhost") > 0) && is_loopback(sender)) return true;
  const auto address = AddressRange::parse(sender);
  return address &&
         std::ranges::any_of(osc_senders_, [&](const auto& range) { return range.contains(*address); });
}

}  // namespace runnel::net
