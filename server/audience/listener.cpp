#include "server/audience/listener.hpp"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>

#include <charconv>

#include "server/audience/pages.hpp"
#include "server/audience/qr.hpp"
#include "server/net/access.hpp"
#include "server/net/tls.hpp"

namespace runnel::audience {
namespace {

constexpr std::size_t kBacklogBytes = 128 << 10;
constexpr std::chrono::seconds kPatience{10};
constexpr const char* kHtml = "text/html; charset=utf-8";
constexpr const char* kPolicy =
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; "
    "connect-src 'self' ws: wss:";

class Site final : public net::Site {
 public:
  Site(Entrance& entrance, std::function<std::size_t()> count)
      : entrance_(entrance), count_(std::move(count)) {}

  /// Before the loop starts.
  void set_url(const std::string& url) {
    qr_ = QrCode(url).svg();
    join_ = join_page(url, qr_);
  }

  std::optional<net::HttpResponse> screen(const net::HttpRequest& request) override {
    if (request.path == "/audience") {
      if (request.upgrade) return std::nullopt;
      return refuse(request, 426, "/audience is a WebSocket");
    }
    std::optional<net::HttpResponse> page = find(request.path);
    if (!page) return refuse(request, 404, "there is no such page");
    if (request.method != "GET" && request.method != "HEAD")
      return refuse(request, 405, "pages can only be read");
    page->headers = {{"Cache-Control", "no-cache"}, {"Content-Security-Policy", kPolicy}};
    return page;
  }

  /// `screen` has answered every request but for the WebSocket.
  void serve(const net::HttpRequest& request, std::shared_ptr<net::Peer> /*peer*/, Respond respond) override {
    respond(refuse(request, 404, "there is no such page"));
  }

  std::unique_ptr<net::Conversation> open(const net::HttpRequest& request,
                                          std::shared_ptr<net::WebSocketPeer> peer) override {
    return entrance_.enter(net::query_value(request.query, "token"), std::move(peer));
  }

  net::HttpResponse refuse(const net::HttpRequest& /*request*/, unsigned status,
                           const std::string& cause) override {
    // The listener's own words name the control port's flags.
    const std::string words = status == 503 ? "the show is full (--max-members)" : cause;
    return {.status = status, .content_type = "text/plain; charset=utf-8", .body = words + "\n"};
  }

 private:
  std::optional<net::HttpResponse> find(const std::string& path) const {
    using Page = net::HttpResponse;
    if (path == "/" || path == "/index.html") return Page{.content_type = kHtml, .body = phone_};
    if (path == "/join") return Page{.content_type = kHtml, .body = join_};
    if (path == "/qr.svg") return Page{.content_type = "image/svg+xml", .body = qr_};
    if (path == "/count") return Page{.content_type = "application/json", .body = std::to_string(count_())};
    return std::nullopt;
  }

  Entrance& entrance_;
  std::function<std::size_t()> count_;
  std::string phone_ = phone_page();
  std::string join_;
  std::string qr_;
};

/// From HOST:PORT, :PORT or PORT.
std::pair<std::string, int> split_address(const std::string& address) {
  const std::size_t colon = address.rfind(':');
  const std::size_t digits = colon == std::string::npos ? 0 : colon + 1;
  const char* end = address.data() + address.size();
  std::uint16_t port = 0;
  const auto [stop, problem] = std::from_chars(address.data() + digits, end, port);
  if (problem != std::errc() || stop != end)
    throw Error("expected HOST:PORT for --audience, such as 0.0.0.0:8080, but got \"" + address + "\"");
  return {digits <= 1 ? "0.0.0.0" : address.substr(0, colon), port};
}

/// "Every address" is none that a phone can go to.
std::string reachable(const std::string& host) {
  if (host != "0.0.0.0" && host != "::" && host != "[::]") return host;
  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0) return "localhost";
  const std::unique_ptr<ifaddrs, void (*)(ifaddrs*)> owner(first, freeifaddrs);
  for (const ifaddrs* link = first; link != nullptr; link = link->ifa_next) {
    if (link->ifa_addr == nullptr || link->ifa_addr->sa_family != AF_INET) continue;
    if ((link->ifa_flags & (IFF_LOOPBACK | IFF_RUNNING)) != IFF_RUNNING) continue;
    std::array<char, INET_ADDRSTRLEN> text{};
    return inet_ntop(AF_INET, &reinterpret_cast<const sockaddr_in*>(link->ifa_addr)->sin_addr, text.data(),
                     text.size());
  }
  return "localhost";
}

}  // namespace

Listener::Listener(const Options& options, Entrance& entrance, std::function<std::size_t()> count,
                   std::function<void(const std::string&)> warn) {
  const auto [host, port] = split_address(options.address);
  // Browsers open connections to spare, and a whole hall may come from one address.
  const net::Limits limits{
      .message_bytes = options.message_bytes,
      .backlog_bytes = kBacklogBytes,
      .connections = 2 * options.members + 64,
      .patience = kPatience,
      .heartbeat = std::chrono::seconds(options.heartbeat),
      .tls = options.certificate.empty() ? nullptr : net::load_tls(options.certificate, options.key)};
  const auto site = std::make_shared<Site>(entrance, std::move(count));
  port_ = port;
  try {
    for (const std::string& address : net::addresses_of(host == "[::]" ? "::" : host))
      port_ = loop_.listen_http(address, port_, site, limits);
  } catch (const net::PortInUse&) {
    throw Error("cannot listen for the audience on " + options.address + ": the port is already in use");
  }
  address_ = reachable(host) + ":" + std::to_string(port_);
  url_ = !options.url.empty() ? options.url : (limits.tls ? "https://" : "http://") + address_ + "/";
  site->set_url(url_);
  loop_.start(std::move(warn));
}

}  // namespace runnel::audience
